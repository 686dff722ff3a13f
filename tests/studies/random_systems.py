"""Random systems whose tunes are known exactly, in disguises that leave the tunes alone.

Each is a polynomial h in the actions of its hidden coordinates, so its tunes are the derivatives of h.
The truth is in fractions, and shares no rounding with a run.
"""

import itertools
from fractions import Fraction

import numpy as np

from studies import listed

TWO_PI = Fraction("6.283185307179586476925286766559005768394338798750211641949889")
KINDS = ("hamiltonian", "map route", "field", "map", "periodic", "section")
CURVES = (
    "({})^2",
    "({})^3",
    "(1 - cos({}))",
    "(exp({}) - 1)",
    "log(1 + {})",
    "tanh({})",
    "(sqrt(1 + {}) - 1)",
)
# Each is 1, with about `big` times the rounding.
ONES = (
    "(cosh(log(big)/2) - sinh(log(big)/2))*exp(log(big)/2)",
    "(1 - cos(1/sqrt(big)))/(2*sin(0.5/sqrt(big))^2)",
    "(sqrt(big + 1) - sqrt(big))*(sqrt(big + 1) + sqrt(big))",
    "(1 - tanh(log(big)/2))*(1 + big)/2",
)
# The exponents of ten that each disguise scans, from and to, and the last that is well conditioned.
DISGUISES = {
    "linear": (0, 0, 0),
    "nonlinear": (0, 0, 0),
    "zeros": (0, 0, 0),
    "knob": (0, 0, 0),
    "units": (-25, 25, 25),
    "offset": (1, 20, 10),
    "time": (1, 12, 12),
    "cancelling constants": (1, 28, 12),
    "cancelling terms": (1, 28, 10),
}


class RandomSystem:
    """values^4 cases, over a frequency w, a nonlinearity a, a shear s and the disguise's exponent n."""

    def __init__(self, seed, kind, disguise, planes, order, values):
        self.random = np.random.default_rng(seed)
        self.kind, self.disguise, self.planes, self.order = kind, disguise, planes, order
        low, high, _ = DISGUISES[disguise]
        exponents = self.random.permutation(np.arange(low, high + 1))[:values]
        self.axes = {
            "w": sorted({self.number(0.3, 2.8) for _ in range(values if high else values**2)}),
            "a": [self.number(0.1, 3) for _ in range(values)],
            "s": [self.number(-0.5, 0.5) for _ in range(values)],
            "n": [str(n) for n in exponents],
        }
        self.frequencies = ["w", *(self.number(0.3, 2.8) for _ in range(planes - 1))]
        last = 2 if disguise == "zeros" else (order + 1) // 2
        self.terms = {
            powers: self.random.choice(["", "-"]) + self.number(0.3, 1)
            for powers in itertools.product(range(last + 1), repeat=planes)
            if 2 <= sum(powers) <= last
        }
        # As powers of 10^n: the unit of each position, that of action, and that of time.
        self.units = self.random.choice([-1, 0, 1], planes + 2) * (disguise == "units")
        self.units[0] |= disguise == "units"
        self.definitions = {"big": "10^n"}

    def number(self, low, high):
        return f"{self.random.uniform(low, high):.7f}"

    def define(self, text):
        name = f"d{len(self.definitions)}"
        self.definitions[name] = text
        return name

    def shears(self):
        """Canonical steps, each as the changes that it adds to some coordinates, in terms of others."""
        steps = []
        for side in (0, 1, 0):
            curved = self.disguise != "linear" and self.kind != "field"
            curve = self.random.choice(CURVES) if curved else "({})"
            weights = [self.number(0.5, 1), *(self.number(-0.3, 0.3) for _ in range(self.planes - 1))]
            steps.append((side, curve, self.random.permutation(weights)))
        return steps

    def sheared(self, state, step, sign):
        side, curve, weights = step
        argument = self.define(" + ".join(f"({c})*{x}" for c, x in zip(weights, state[side::2], strict=True)))
        kick = self.define(f"{sign}*s*{curve.format(argument)}")
        state = list(state)
        for plane, weight in enumerate(weights):
            state[2 * plane + 1 - side] = self.define(f"{state[2 * plane + 1 - side]} + ({weight})*{kick}")
        return state

    def energy(self, actions, by=None):
        """h, or its derivative by one action."""
        terms = [f"{w}*{j}" for w, j in zip(self.frequencies, actions, strict=True)]
        terms = terms if by is None else [self.frequencies[by]]
        for powers, coefficient in self.terms.items():
            factor = 1 if by is None else powers[by]
            factors = [
                f"{j}^{power - (i == by)}" for i, (j, power) in enumerate(zip(actions, powers, strict=True))
            ]
            if factor:
                terms.append(f"{factor}*({coefficient})*a^{sum(powers) - 1}*" + "*".join(factors))
        text = "(" + " + ".join(terms) + ")"
        if self.disguise == "cancelling constants":
            one = self.random.choice(ONES)
            # Half of them with a number in place of the parameter, so that it is folded.
            if self.random.random() < 0.5:
                one = one.replace("big", f"1e{min(map(int, self.axes['n']))}")
            text += f"*({one})"
        return self.define(text + ("/(1 - k)" if self.disguise == "knob" else ""))

    def hidden(self, text, x):
        if self.disguise != "cancelling terms":
            return text
        return f"({text} + big*sin({x} + 0.4)^2) - big*(1 - cos({x} + 0.4)^2)"

    def equations(self, names, units, offsets):
        state = [self.define(f"({x} - {o})/{u}") for x, u, o in zip(names, units, offsets, strict=True)]
        steps = self.shears()
        for step in steps:
            state = self.sheared(state, step, 1)
        pairs = list(zip(state[::2], state[1::2], strict=True))
        actions = [self.define(f"({q}^2 + {p}^2)/2") for q, p in pairs]
        if self.kind not in ("field", "map"):
            text = f"({self.hidden(self.energy(actions), state[0])})*big^({self.units[-2] - self.units[-1]})"
            if self.kind == "periodic":
                text += f"*(1 + 0.5*cos(2*pi*t/big^({self.units[-1]})))"
            if self.kind == "section":
                text += f" + (x^2 + px^2)*pi*big^({self.units[-2] - self.units[-1]})/big^({self.units[-2]})"
            return f'hamiltonian = "{text}"'
        image = []
        for plane, (q, p) in enumerate(pairs):
            angle = self.energy(actions, plane)
            c, s = (f"cos({angle})", f"sin({angle})") if self.kind == "map" else (0, angle)
            image += [self.define(self.hidden(f"{c}*{q} + {s}*{p}", q)), self.define(f"{c}*{p} - {s}*{q}")]
        for step in reversed(steps):
            image = self.sheared(image, step, -1)
        rows = zip(image, units, offsets, strict=True)
        if self.kind == "map":
            return f"map = {listed(f'{x}*{u} + {o}' for x, u, o in rows)}"
        return f"field = {listed(f'{x}*{u}/big^({self.units[-1]})' for x, u, _ in rows)}"

    def text(self):
        names = [f"{x}{plane}" for plane in range(self.planes) for x in "qp"]
        units = [f"big^({u})" for q in self.units[: self.planes] for u in (q, self.units[-2] - q)]
        moves = {"offset": "big", "knob": "k"}.get(self.disguise, 0)
        offsets = [self.define(f"({self.number(-1, 1)})*{moves}") for _ in names]
        lines = [self.equations(names, units, offsets)]
        scan = [f"{name} = [{', '.join(values)}]" for name, values in self.axes.items()]
        if self.kind == "section":
            names, offsets = [*names, "x", "px"], [*offsets, "0", f"sqrt(big^({self.units[-2]}))"]
            lines.append(
                f'section = {{ variable = "x", energy = "pi*big^({self.units[-2] - self.units[-1]})" }}'
            )
        if self.kind == "periodic":
            lines.append(f'period = "big^({self.units[-1]})"')
        if self.disguise == "knob":
            lines.append('knobs = ["k"]')
            scan.append("k = 0")
        if self.kind in ("hamiltonian", "map route", "field"):
            scan.append(f"time = {self.time()}")
        return "\n".join(
            ["[system]", f"variables = {listed(names)}", f"fixed_point = {listed(offsets)}", *lines]
            + ["[system.define]", *(f'{name} = "{text}"' for name, text in self.definitions.items())]
            + ["[scan]", f"order = {self.order}", *scan, "[output]", 'store = ["tune"]']
            + ["[normal_form]", 'route = "map"'] * (self.kind == "map route")
        )

    def time(self):
        exponent = int(self.axes["n"][0])
        return f"1e{exponent if self.disguise == 'time' else exponent * self.units[-1]}"

    def cases(self):
        return itertools.product(*(map(Fraction, values) for values in self.axes.values()))

    def truth(self, case, plane, powers):
        """The coefficient, and the size that it would have if it were not zero."""
        w, a, _, n = case
        big, powers = Fraction(10) ** int(n), tuple(powers[: self.planes])
        scale = (a / 2 / big ** int(self.units[-2])) ** sum(powers) / TWO_PI
        if self.kind in ("hamiltonian", "map route", "field"):
            scale *= Fraction(self.time()) / big ** int(self.units[-1])
        if sum(powers) == 0:
            return scale * (Fraction(self.frequencies[plane]) if plane else w), scale
        raised = tuple(power + (i == plane) for i, power in enumerate(powers))
        return scale * raised[plane] * Fraction(self.terms.get(raised, 0)), scale

    def is_well_conditioned(self, case):
        """A long time magnifies rounding on the map route, and so does a short one."""
        n = int(case[3])
        turns = Fraction(self.time()) / Fraction(10) ** (n * int(self.units[-1]))
        if self.kind == "map route" and turns != 1:
            return False
        return n <= DISGUISES[self.disguise][2]
