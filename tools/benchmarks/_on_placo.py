"""The whole-body torque step in PlaCo, with both feet down, on states from our own run."""

import json
import sys
import time

import numpy as np
import placo

task = json.load(sys.stdin)
robot = placo.RobotWrapper(".", placo.Flags.ignore_collisions, task["urdf"])
joints = task["joints"]
order = [joints.index(name) for name in robot.joint_names()]
states = []
for state in np.array(task["states"]):
    position, velocity = state[: 7 + len(joints)], state[7 + len(joints) :]
    q = np.concatenate([position[:3], position[[4, 5, 6, 3]], position[7:][order]])
    states.append((q, np.concatenate([velocity[:6], velocity[6:][order]])))
for name, effort, armature in zip(joints, task["effort"], task["armature"], strict=True):
    robot.set_torque_limit(name, effort)
    robot.set_gear_ratio(name, 1.0)
    robot.set_rotor_inertia(name, armature)
robot.state.q = states[0][0]
robot.update_kinematics()

solver = placo.DynamicsSolver(robot)
solver.dt, solver.torque_cost = 0.01, 1e-4
solver.enable_torque_limits(True)
solver.add_com_task(robot.com_world()).configure("com", "soft", 1.0)
chest = robot.get_T_world_frame("chest")[:3, :3]
solver.add_orientation_task("chest", chest).configure("neck", "soft", 1.0)
posture = solver.add_joints_task()
posture.set_joints({name: robot.get_joint(name) for name in joints})
posture.configure("posture", "soft", 1e-3)
contacts = []
for sole in ("l_sole", "r_sole"):
    foot = solver.add_frame_task(sole, robot.get_T_world_frame(sole))
    foot.configure(sole, "soft", 1.0, 1.0)
    contacts.append(solver.add_planar_contact(foot))
    contacts[-1].length, contacts[-1].width, contacts[-1].mu = 0.128, 0.0576, 0.7

times, loads, held = [], [], robot.state
for q, qd in states * task["repeats"]:
    held.q, held.qd = q, qd
    start = time.perf_counter_ns()
    robot.update_kinematics()
    result = solver.solve(False)
    times.append((time.perf_counter_ns() - start) / 1e3)
    if not result.success:
        sys.exit("PlaCo found no solution")
    loads.append(sum(contact.wrench[2] for contact in contacts))
figures = dict(zip(("median", "p99", "max"), np.percentile(times, [50, 99, 100]), strict=True))
print(json.dumps({**figures, "load_over_weight": np.median(loads) / 9.81 / robot.total_mass()}))
