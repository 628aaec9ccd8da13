"""Trains the network on examples that the product has written: `train.py PLAN.json`.

It prints the share that is done and each output's loss, line by line, and writes the
weights as 32-bit floats.
"""

from __future__ import annotations

import copy
import json
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import repeat
from pathlib import Path
from typing import TypedDict

import numpy as np
import torch
from model import Layer, Network
from torch import Tensor
from torch.amp.autocast_mode import autocast
from torch.nn.functional import binary_cross_entropy_with_logits, softplus

SOMEWHERE = 254
# From each file.
BATCH = 24
LEARNING_RATE = 0.004
WEIGHT_DECAY = 0.04
WARM_UP_STEPS = 100
INVERTED_SHARE = 0.3
# A label that only holds somewhere counts as much as this many known moments.
BAG_MOMENTS = 4
REPORT_STEPS = 200
CPU_INFO = Path("/proc/cpuinfo")


class Plan(TypedDict):
    layers: list[Layer]
    inputChannels: int
    # For each lead, the channels that change sign with it.
    leadChannels: list[list[int]]
    inputUnit: int
    frames: int
    # How much each output counts, for the waves and for the rhythms.
    lossWeights: list[list[float]]
    examples: list[str]
    exampleBytes: int
    steps: int
    seed: int
    out: str


class Examples:
    """One file of them, in a random order."""

    def __init__(self, plan: Plan, file: int) -> None:
        self.plan = plan
        contents = np.memmap(plan["examples"][file], np.uint8, "r")
        self.rows = contents.reshape(-1, plan["exampleBytes"])
        self.random = np.random.default_rng([plan["seed"], file])
        self.order = np.zeros(0, np.int64)

    def batch(self) -> tuple[Tensor, list[Tensor]]:
        """Inputs with some of their leads inverted, and the targets of both outputs."""
        plan = self.plan
        if len(self.order) < BATCH:
            self.order = self.random.permutation(len(self.rows))
        rows, self.order = torch.from_numpy(self.rows[self.order[:BATCH]]), self.order[BATCH:]
        frames, width = plan["frames"], len(plan["lossWeights"][0])
        end = 2 * frames * plan["inputChannels"]
        inputs = rows[:, :end].contiguous().view(torch.int16).view(len(rows), frames, -1)
        scales = np.full((len(rows), 1, plan["inputChannels"]), 1 / plan["inputUnit"], np.float32)
        for channels in plan["leadChannels"]:
            is_inverted = self.random.random((len(rows), 1)) < INVERTED_SHARE
            scales[:, 0, channels] *= np.where(is_inverted, -1, 1)
        targets = rows[:, end:].reshape(len(rows), -1, width)
        return inputs * torch.from_numpy(scales), [targets[:, :frames], targets[:, frames:]]


def losses_of(odds: Tensor, targets: Tensor) -> Tensor:
    """For each output: the cross-entropy where it is known, and of its best moment where it is
    only known to be somewhere."""
    known = (targets <= 100).float()
    each = binary_cross_entropy_with_logits(odds, known * targets / 100, known, reduction="none")
    losses = each.mean((0, 1))
    bags = (targets == SOMEWHERE).any(1)
    rows = bags.any(1)
    best = odds[rows].masked_fill(targets[rows] != SOMEWHERE, -1e4).amax(1)
    missed: Tensor = (softplus(-best) * bags[rows]).sum(0)
    return losses + BAG_MOMENTS * missed / odds.shape[0] / odds.shape[1]


@torch.no_grad()
def muon_step(weight: Tensor, momentum: Tensor, rate: float) -> None:
    """Momentum, made orthogonal by Newton and Schulz's iteration (Jordan and others)."""
    assert weight.grad is not None
    momentum.mul_(0.95).add_(weight.grad)
    step = weight.grad.add(momentum, alpha=0.95).flatten(1)
    is_tall = step.shape[0] > step.shape[1]
    step = (step.T if is_tall else step) / (torch.linalg.norm(step) + 1e-12)
    for _ in range(5):
        gram = step @ step.T
        blend = torch.addmm(gram, gram, gram, beta=-4.775, alpha=2.0315)
        step = torch.addmm(step, blend, step, beta=3.4445)
    size = 0.2 * max(step.shape) ** 0.5
    weight.mul_(1 - rate * WEIGHT_DECAY)
    weight.sub_((step.T if is_tall else step).reshape(weight.shape), alpha=rate * size)


def train(plan: Plan) -> Network:
    """Each file of examples has a thread. That is quicker than PyTorch's own sharing of work."""
    torch.set_num_threads(1)
    torch.manual_seed(plan["seed"])
    network = Network(plan["layers"], plan["inputChannels"])
    parameters = list(network.parameters())
    # The copies share the weights, and keep their own statistics.
    copies = [network] + [
        copy.deepcopy(network, {id(each): each for each in parameters})
        for _ in plan["examples"][1:]
    ]
    files = [Examples(plan, file) for file in range(len(copies))]
    hidden = [each.convolution.weight for each in network.convolutions if each.norm]
    momenta = [torch.zeros_like(weight) for weight in hidden]
    others = [each for each in parameters if all(each is not weight for weight in hidden)]
    adam = torch.optim.AdamW(others, betas=(0.9, 0.98), weight_decay=0)
    weights = torch.tensor(plan["lossWeights"])
    has_bfloat16 = CPU_INFO.exists() and "avx512_bf16" in CPU_INFO.read_text()

    def learn(own: Network, examples: Examples) -> tuple[Tensor, tuple[Tensor, ...]]:
        inputs, targets = examples.batch()
        with autocast("cpu", torch.bfloat16, enabled=has_bfloat16):
            odds = own(inputs)
        losses = torch.stack([losses_of(one.float(), its) for one, its in zip(odds, targets)])
        return losses.detach(), torch.autograd.grad((losses * weights).sum(), parameters)

    recent = torch.zeros_like(weights)
    with ThreadPoolExecutor(len(copies), initializer=torch.set_num_threads, initargs=(1,)) as pool:
        for step in range(1, plan["steps"] + 1):
            done = step / plan["steps"]
            rate = LEARNING_RATE * min(step / WARM_UP_STEPS, (1 - done) / 0.8, 1)
            losses, gradients = zip(*pool.map(learn, copies, files))
            for parameter, *parts in zip(parameters, *gradients):
                parameter.grad = sum(parts[1:], parts[0])
            list(pool.map(muon_step, hidden, momenta, repeat(rate)))
            adam.param_groups[0]["lr"] = rate
            adam.step()
            recent += losses[0] / REPORT_STEPS
            if step % REPORT_STEPS == 0:
                print(f"{done:.3f}", *(f"{each:.4f}" for each in recent.flatten()), flush=True)
                recent.zero_()
    return network.eval()


if __name__ == "__main__":
    with open(sys.argv[1], encoding="utf-8") as file:
        given: Plan = json.load(file)
    train(given).flat().numpy().tofile(given["out"])
