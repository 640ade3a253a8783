"""The G1 of tests/peers/unitree, and graphs to drive it."""

import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import numpy as np

import tickwire
from support.devices import arm_graph
from support.live import free_domain, until
from support.peers import require_peer

JOINT_NAMES = {
    "pan": "waist_yaw_joint",
    "shoulder": "right_knee_joint",
    "elbow": "left_elbow_joint",
}
SLOTS = [12, 9, 18]
SELECT, L2, B = 1 << 3, 1 << 5, 1 << 9
MOTOR = np.dtype([(name, float) for name in ("mode", "q", "dq", "tau", "kp", "kd")])
HEAD = ("states_since_input", "sent_at", "is_crc_right", "mode_pr", "mode_machine")
COMMAND = np.dtype([*((name, float) for name in HEAD), ("motors", MOTOR, 35)])


def is_damping(motors, kd=8):
    """Whether a command's `motors`, or each command's, are what unitree_rl_gym stops with."""
    wanted = dict.fromkeys(MOTOR.names, 0) | {"mode": 1, "kd": kd}
    return np.all([motors[field][..., :29] == wanted[field] for field in wanted], axis=(0, -1))


def peer_program():
    command = "sudo apt install cyclonedds-dev cyclonedds-tools && make unitree-peer"
    return require_peer("build/peers-unitree/g1_peer", command)


class OutsideG1:
    def __init__(self, process, output, domain):
        self.process, self.domain = process, domain
        self._output, self._unread, self._heard = output, b"", np.zeros(0, COMMAND)

    def set(self, **fields):
        """Each field is a number, or numbers by index. They all land in one state."""
        lines = [
            f"{field} {index} {number}\n"
            for field, given in fields.items()
            for index, number in (given if isinstance(given, dict) else {0: given}).items()
        ]
        self.process.stdin.write("".join(lines).encode())

    def commands(self):
        lines, _, self._unread = (self._unread + self._output.read()).rpartition(b"\n")
        if lines:
            self._heard = np.append(self._heard, np.array(lines.split(), float).view(COMMAND))
        return self._heard

    def await_commands(self, count):
        """Gives the last of that many more."""
        goal = len(self.commands()) + count
        until(lambda: len(self.commands()) >= goal)
        return self.commands()[-1]

    def finish(self):
        """Every command, once the peer has ended by itself."""
        self.process.stdin.close()
        assert self.process.wait(30) == 0
        return self.commands()


@contextmanager
def outside_g1(**fields):
    """Its remote is on, and no motor is at zero or at another's angle, unless `fields` say so."""
    program, domain = peer_program(), free_domain()
    with tempfile.TemporaryDirectory() as folder, Path(folder, "commands").open("wb") as output:
        pipes = {"stdin": subprocess.PIPE, "stdout": output, "bufsize": 0}
        # With no environment, no variable can change its library or its network.
        with (
            subprocess.Popen([program, str(domain)], env={}, **pipes) as process,
            Path(output.name).open("rb") as heard,
        ):
            robot = OutsideG1(process, heard, domain)
            pose = {slot: (slot + 1) / 64 for slot in range(35)}
            robot.set(**{"q": pose, "remote_byte": 1, **fields, "allowance": -1})
            yield robot


def g1_graph(shop, domain, rate=100, name="graph.yaml", **keys):
    driver = {"type": "unitree_g1", "domain": domain, "names": JOINT_NAMES, "kd": 4}
    driver |= {"in": {"tau": [1, 2, 3]}} if keys.get("mode", "torque") == "torque" else {}
    return tickwire.load(arm_graph(shop, driver | keys, rate, name))


def transport_of(graph):
    (block,) = graph.drivers().values()
    return block.transport()


def command_of(session, mode, *, is_safe=False, timeout=0.25):
    """As the tick makes it for the arm's three joints: q is 1, qd 2, tau 3, kp 4 and kd 5."""
    return np.array([session, timeout, is_safe, *np.repeat([mode, 1, 2, 3, 4, 5], 3)], float)
