import math

from tickwire.blocks._formulas import elementwise
from tickwire.blocks.signals._range import bounds
from tickwire.runtime.declare import Choice, Input, Number, Output, Setting
from tickwire.runtime.engine.block import Block
from tickwire.runtime.plan.setup import Setup


class Pid(Block):
    """y = kp e + integral + kd derivative + feedforward, within bounds, for each element.

    e is reference - measurement. The integral gains ki e dt after each tick, so changing ki
    causes no jump. The derivative is a backward difference, and zero in the first tick.
    """

    parameters = {
        "derivative_of": Choice(
            "With measurement, a step of the reference gives no kick.",
            "measurement",
            of=("measurement", "error"),
        ),
        "derivative_cutoff": Number("Smooth the derivative, at this many Hz.", None, above=0),
        "anti_windup": Choice(
            "At a bound: stop integrating outwards, or feed the excess back, or do neither.",
            "clamp",
            of=("clamp", "back_calculation", "none"),
        ),
        "tracking_time": Number("How fast back_calculation acts, s.", 0.1, above=0),
    }
    inputs = {
        "reference": Input("The goal.", 0),
        "measurement": Input("Any size."),
        "feedforward": Input("Added before the bounds.", 0),
        "kp": Setting("The proportional gain.", 0),
        "ki": Setting("The integral gain, per second.", 0),
        "kd": Setting("The derivative gain, in seconds.", 0),
        "lower": Setting("The least y.", -math.inf),
        "upper": Setting("The greatest y.", math.inf),
        "initial": Setting("Start the integral so that the first y is this, for a takeover.", None),
    }
    outputs = {"y": Output("The command."), "integral": Output("The integral term.")}
    example = "loop: {type: pid, kp: 2, ki: 5, kd: 0.1, upper: 0.5, in: {measurement: wave.y}}"

    def setup(self, s: Setup) -> None:
        formulas, kind = elementwise(s, *self.inputs)
        kind = kind.computed()
        bounds(s, kind)
        cutoff = s["derivative_cutoff"]
        share = -math.expm1(-2 * math.pi * cutoff * s.dt) if cutoff else 1.0
        formulas.let("error", "reference - measurement")
        formulas.let("watched", "error" if s["derivative_of"] == "error" else "-measurement")
        formulas.remember("before", kind, "watched")
        formulas.remember("slope", kind)
        formulas.keep("slope", f"slope + {share!r} * ((watched - before) / dt - slope)")
        formulas.keep("before", "watched")
        formulas.let("others", "kp * error + kd * slope + feedforward")
        formulas.remember("integral", kind, "initial - others" if s.has("initial") else "0")
        formulas.let("wanted", "others + integral")
        formulas.let("y", "clip(wanted, lower, upper)")
        formulas.write("y", "y", kind)
        formulas.write("integral", "integral", kind)
        tracking = max(s["tracking_time"], s.dt)
        growth = {
            "clamp": "ki * error * (ki * error * (wanted - y) <= 0)",
            "back_calculation": f"ki * error + (y - wanted) / {tracking!r}",
            "none": "ki * error",
        }
        formulas.keep("integral", f"integral + dt * ({growth[s['anti_windup']]})")
        formulas.schedule()
