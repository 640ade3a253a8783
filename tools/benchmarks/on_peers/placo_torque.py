"""The whole-body torque step in PlaCo, on the states, targets and contacts of our own run."""

import json
import sys
import time

import numpy as np
import placo

task = json.load(sys.stdin)
robot = placo.RobotWrapper(".", placo.Flags.ignore_collisions, task["urdf"])
joints = task["joints"]
order = [joints.index(name) for name in robot.joint_names()]
for name, armature in zip(joints, task["armature"], strict=True):
    robot.set_gear_ratio(name, 1.0)
    robot.set_rotor_inertia(name, armature)

solver = placo.DynamicsSolver(robot)
solver.dt, solver.torque_cost = 0.01, 1e-4
solver.enable_torque_limits(True)
com, neck = solver.add_com_task(np.zeros(3)), solver.add_orientation_task("chest", np.eye(3))
posture = solver.add_joints_task()
for one, weight in ((com, 1.0), (neck, 1.0), (posture, 1e-3)):
    one.configure("task", "soft", weight)
feet, contacts = {}, {}
for side in ("left", "right"):
    feet[side] = solver.add_frame_task(f"{side[0]}_sole", np.eye(4))
    feet[side].configure(side, "soft", 1.0, 1.0)
    contacts[side] = solver.add_planar_contact(feet[side])
    contacts[side].length, contacts[side].width, contacts[side].mu = 0.128, 0.0576, 0.7
solver.set_kp(0.0)
solver.set_kd(0.0)

times, torques = [], []
for k, state in enumerate(np.array(task["state"])):
    position, velocity = state[: 7 + len(joints)], state[7 + len(joints) :]
    robot.state.q = np.concatenate([position[:3], position[[4, 5, 6, 3]], position[7:][order]])
    robot.state.qd = np.concatenate([velocity[:6], velocity[6:][order]])
    solver.extra_force = np.concatenate([np.zeros(6), np.array(task["damping"][k])[order]])
    com.ddtarget_world, neck.domega_world = np.array(task["com"][k]), np.array(task["neck"][k])
    for name, acceleration in zip(joints, task["posture"][k], strict=True):
        posture.set_joint(name, 0.0, 0.0, acceleration)
    for side, foot in feet.items():
        target = np.array(task[side][k])
        foot.position().ddtarget_world, foot.orientation().domega_world = target[:3], target[3:]
        contacts[side].active = bool(task[f"{side}_contact"][k])
    start = time.perf_counter_ns()
    robot.update_kinematics()
    result = solver.solve(False)
    times.append((time.perf_counter_ns() - start) / 1e3)
    if not result.success:
        sys.exit("PlaCo found no solution")
    torques.append(result.tau[6:][np.argsort(order)].tolist())
print(json.dumps({"times": times, "answer": torques}))
