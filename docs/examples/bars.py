"""Writes a small classifier of noisy bars, 60 samples that it was not trained on, their labels and its output for them.

The hidden layer keeps its random weights. The output layer is fitted to the hidden rates by ridge regression.
Needs numpy and h5py.
"""
import h5py
import numpy as np

SIDE, HIDDEN, STEPS, DT, TAU = 5, 24, 40, 1e-3, 8e-3
random = np.random.default_rng(1)
middle = np.zeros((SIDE, SIDE))
middle[SIDE // 2] = 1
BARS = np.array([middle, middle.T, np.eye(SIDE), np.eye(SIDE)[::-1]]).reshape(4, -1)


def samples(count):
    labels = np.arange(count) % len(BARS)
    rates = 0.12 + 0.2 * BARS[labels]
    return random.random((count, STEPS, SIDE * SIDE)) < rates[:, None], labels


def layer(spikes, weights):
    v = np.zeros((len(spikes), len(weights)))
    fired = []
    for step in range(STEPS):
        v += DT / TAU * (spikes[:, step] @ weights.T - v)
        fired.append(v > 1)
        v[v > 1] = 0
    return np.stack(fired, 1)


def lif(size):
    return {"type": "LIF", "tau": np.full(size, TAU), "r": np.ones(size), "v_leak": np.zeros(size), "v_threshold": np.ones(size)}


first = random.normal(0.3, 1.2, (HIDDEN, SIDE * SIDE))
spikes, labels = samples(2000)
hidden = layer(spikes, first).mean(1)
second = np.linalg.solve(hidden.T @ hidden + np.eye(HIDDEN), hidden.T @ (3 * np.eye(len(BARS))[labels])).T
nodes = {
    "input": {"type": "Input", "shape": [SIDE * SIDE]},
    "fc1": {"type": "Linear", "weight": first},
    "hidden": lif(HIDDEN),
    "fc2": {"type": "Linear", "weight": second},
    "classes": lif(len(BARS)),
    "output": {"type": "Output", "shape": [len(BARS)]},
}
with h5py.File("bars.nir", "w") as file:
    file["version"] = "1.0"
    file["node/type"] = "NIRGraph"
    file["node/edges"] = list(zip(nodes, list(nodes)[1:]))
    for name, node in nodes.items():
        for key, value in node.items():
            file[f"node/nodes/{name}/{key}"] = value
spikes, labels = samples(60)
np.save("bars.npy", spikes)
np.save("output.npy", layer(layer(spikes, first), second))
np.savetxt("labels.csv", labels, "%d")
