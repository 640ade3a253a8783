"""The whole-body velocity step in PlaCo."""

import json
import sys
import time

import numpy as np
import placo

task = json.load(sys.stdin)
joints, weights = task["joints"], task["weights"]
robot = placo.RobotWrapper(".", placo.Flags.ignore_collisions, task["urdf"])
home = dict(zip(joints, task["home"], strict=True))
for name, angle in home.items():
    robot.set_joint(name, angle)
robot.update_kinematics()

solver = placo.KinematicsSolver(robot)
solver.dt = 0.01
solver.enable_joint_limits(True)
solver.enable_velocity_limits(True)
for sole in ("l_sole", "r_sole"):
    foot = solver.add_frame_task(sole, robot.get_T_world_frame(sole))
    foot.configure(sole, "soft", weights["feet"], weights["feet"])
first = np.concatenate([robot.com_world(), robot.get_T_world_frame("r_hand")[:3, 3]])
com, hand = solver.add_com_task(first[:3]), solver.add_position_task("r_hand", first[3:])
chest = solver.add_orientation_task("chest", robot.get_T_world_frame("chest")[:3, :3])
posture = solver.add_joints_task()
posture.set_joints(home)
for name, one in {"com": com, "hand": hand, "chest": chest, "posture": posture}.items():
    one.configure(name, "soft", weights[name])

times, postures = [], []
for goals in first + task["sway"]:
    com.target_world, hand.target_world = goals[:3], goals[3:]
    start = time.perf_counter_ns()
    robot.update_kinematics()
    solver.solve(True)
    times.append((time.perf_counter_ns() - start) / 1e3)
    postures.append([robot.get_joint(name) for name in joints])
print(json.dumps({"times": times, "answer": postures}))
