"""The network in PyTorch, built from the table of layers that the product's kernel uses."""

from __future__ import annotations

from typing import TypedDict

import torch
from torch import Tensor, nn


class Layer(TypedDict):
    """As `host/desk/analysis/network/layers.ts` has it, with `source` for its `from`."""

    name: str
    source: str
    channels: int
    taps: int
    stride: int
    dilation: int
    rows: int
    plus: str | None
    isOutput: bool


class Convolution(nn.Module):
    """Signals are (batch, channel, 1, time), with the channels last in memory."""

    def __init__(self, layer: Layer, inputs: int) -> None:
        super().__init__()
        self.layer = layer
        outputs = layer["channels"] * layer["rows"]
        self.convolution = nn.Conv2d(
            inputs,
            outputs,
            (1, layer["taps"]),
            stride=(1, layer["stride"]),
            padding=(0, layer["dilation"] * (layer["taps"] - 1) // 2),
            dilation=(1, layer["dilation"]),
            bias=layer["isOutput"],
        )
        self.norm = None if layer["isOutput"] else nn.BatchNorm2d(outputs, momentum=0.02)
        if self.norm and layer["plus"]:
            nn.init.constant_(self.norm.weight, 0.5)

    def forward(self, signal: Tensor, plus: Tensor | None) -> Tensor:
        signal = self.convolution(signal)
        if not self.norm:
            return signal
        signal = self.norm(signal)
        if self.layer["rows"] > 1:
            rows = signal.permute(0, 2, 3, 1).reshape(len(signal), 1, -1, self.layer["channels"])
            signal = rows.permute(0, 3, 1, 2)
        return torch.relu_(signal if plus is None else signal + plus)

    def folded(self) -> tuple[Tensor, Tensor]:
        """Its weights by output, tap and input, and its biases, with the batch norm folded in."""
        weights = self.convolution.weight[:, :, 0].permute(0, 2, 1)
        if not self.norm:
            assert self.convolution.bias is not None
            return weights, self.convolution.bias
        assert self.norm.running_var is not None and self.norm.running_mean is not None
        scale = self.norm.weight / torch.sqrt(self.norm.running_var + self.norm.eps)
        return weights * scale[:, None, None], self.norm.bias - self.norm.running_mean * scale


class Network(nn.Module):
    def __init__(self, layers: list[Layer], inputs: int) -> None:
        super().__init__()
        channels = {"input": inputs, **{layer["name"]: layer["channels"] for layer in layers}}
        self.convolutions = [Convolution(layer, channels[layer["source"]]) for layer in layers]
        self.registered = nn.ModuleList(self.convolutions)
        self.to(memory_format=torch.channels_last)  # type: ignore[call-overload]

    def forward(self, rows: Tensor) -> tuple[Tensor, Tensor]:
        """From (batch, time, channel) to the log odds of the waves and the rhythms, likewise."""
        signals = {"input": rows[:, None].permute(0, 3, 1, 2)}
        for convolution in self.convolutions:
            layer = convolution.layer
            plus = signals[layer["plus"]] if layer["plus"] else None
            signals[layer["name"]] = convolution(signals[layer["source"]], plus)
        waves, rhythms = (signals[name][:, :, 0].transpose(1, 2) for name in ("waves", "rhythms"))
        return waves, rhythms

    def flat(self) -> Tensor:
        """Each layer's folded weights and then its biases, in the table's order."""
        parts = [part for convolution in self.convolutions for part in convolution.folded()]
        return torch.cat([part.detach().flatten() for part in parts])
