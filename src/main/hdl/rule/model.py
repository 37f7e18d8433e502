def _checked(name, values):
    low, high = TYPES[name]
    if name not in values:
        raise TypeError(f"{name} is missing")
    # A NumPy integer would wrap at its own width, and a float has no exact meaning here.
    value = values[name].__index__()
    if not low <= value <= high:
        raise ValueError(f"{name} is {value}, which is outside {low}..{high}")
    return value


class Neuron:
    """One neuron. Its state is a dictionary, which may also be set."""

    def __init__(self):
        self.reset()

    def reset(self):
        self.state = dict(START)

    def step(self, /, **ports):
        """Takes the inputs and the registers by name, and returns the states after the step and the spike."""
        for name in ports:
            if name not in TYPES:
                raise TypeError(f"the rule has no input, register or state {name}")
        given = {**DEFAULTS, **self.state, **ports}
        pass  # @step
        self.state = {name: _checked(name, after) for name in START}
        return after
