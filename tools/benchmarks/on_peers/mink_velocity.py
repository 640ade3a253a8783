"""The whole-body velocity step in mink, with DAQP."""

import json
import sys
import time

import mink
import mujoco
import numpy as np

task = json.load(sys.stdin)
spec = mujoco.MjSpec.from_string(task["urdf"])
spec.compiler.fusestatic, spec.compiler.balanceinertia = False, True
spec.worldbody.first_body().add_freejoint()
for name in ("l_sole", "r_sole", "r_hand", "chest"):
    spec.body(name).add_site(name=name)
spec.compiler.fusestatic = True
model = spec.compile()
places = [model.joint(name).qposadr[0] for name in task["joints"]]
q = model.qpos0.copy()
q[places] = task["home"]
robot = mink.Configuration(model, q)
speeds = dict(zip(task["joints"], task["velocity"], strict=True))
limits = [mink.ConfigurationLimit(model), mink.VelocityLimit(model, speeds)]

costs = {name: weight**0.5 for name, weight in task["weights"].items()}
com, hand = mink.ComTask(costs["com"]), mink.FrameTask("r_hand", "site", costs["hand"], 0.0)
tasks = [mink.FrameTask(one, "site", costs["feet"], costs["feet"]) for one in ("l_sole", "r_sole")]
tasks += [com, hand, mink.FrameTask("chest", "site", 0.0, costs["chest"])]
tasks.append(mink.PostureTask(model, costs["posture"]))
for one in tasks:
    one.set_target_from_configuration(robot)

times, postures = [], []
for goals in np.r_[com.target_com, hand.transform_target_to_world.translation()] + task["sway"]:
    com.set_target(goals[:3])
    turn = robot.get_transform_frame_to_world("r_hand", "site").rotation()
    hand.set_target(mink.SE3.from_rotation_and_translation(turn, goals[3:]))
    start = time.perf_counter_ns()
    robot.integrate_inplace(mink.solve_ik(robot, tasks, 0.01, "daqp", limits=limits), 0.01)
    times.append((time.perf_counter_ns() - start) / 1e3)
    postures.append(robot.q[places].tolist())
print(json.dumps({"times": times, "answer": postures}))
