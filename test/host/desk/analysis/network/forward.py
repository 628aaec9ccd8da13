"""Writes a random network's weights, and its outputs for an input, by PyTorch."""

import json
import sys

import numpy as np
import torch
from model import Network

folder = sys.argv[1]
with open(f"{folder}/plan.json", encoding="utf-8") as file:
    plan = json.load(file)
rows = np.fromfile(f"{folder}/input", np.int16).reshape(1, -1, plan["inputChannels"])
inputs = torch.from_numpy(rows) / plan["inputUnit"]
torch.manual_seed(1)
network = Network(plan["layers"], plan["inputChannels"])
with torch.no_grad():
    # Batch norms that do nothing would not show whether they are folded in rightly.
    for norm in (each.norm for each in network.convolutions if each.norm):
        norm.momentum = 0.8
        norm.weight.uniform_(0.5, 1.2)
        norm.bias.uniform_(-0.3, 0.3)
    network(inputs)
    network(inputs)
    for name, odds in zip(["waves", "rhythms"], network.eval()(inputs)):
        odds.contiguous().numpy().tofile(f"{folder}/{name}")
network.flat().numpy().tofile(f"{folder}/weights")
