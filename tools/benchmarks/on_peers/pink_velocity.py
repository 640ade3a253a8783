"""The whole-body velocity step in Pink, with DAQP."""

import json
import sys
import time

import numpy as np
import pink
import pinocchio

task = json.load(sys.stdin)
model = pinocchio.buildModelFromXML(task["urdf"], pinocchio.JointModelFreeFlyer())
places = [model.joints[model.getJointId(name)].idx_q for name in task["joints"]]
q = pinocchio.neutral(model)
q[places] = task["home"]
robot = pink.Configuration(model, model.createData(), q, copy_data=False)

costs = {name: weight**0.5 for name, weight in task["weights"].items()}
com, hand = pink.tasks.ComTask(costs["com"]), pink.tasks.FrameTask("r_hand", costs["hand"], 0.0)
tasks = [pink.tasks.FrameTask(sole, costs["feet"], costs["feet"]) for sole in ("l_sole", "r_sole")]
tasks += [com, hand, pink.tasks.FrameTask("chest", 0.0, costs["chest"])]
tasks.append(pink.tasks.PostureTask(costs["posture"]))
for one in tasks:
    one.set_target_from_configuration(robot)

times, postures = [], []
for goals in np.r_[com.target_com, hand.transform_target_to_world.translation] + task["sway"]:
    com.set_target(goals[:3])
    hand.set_target(pinocchio.SE3(robot.get_transform_frame_to_world("r_hand").rotation, goals[3:]))
    start = time.perf_counter_ns()
    robot.integrate_inplace(pink.solve_ik(robot, tasks, 0.01, "daqp", safety_break=False), 0.01)
    times.append((time.perf_counter_ns() - start) / 1e3)
    postures.append(robot.q[places].tolist())
print(json.dumps({"times": times, "answer": postures}))
