tickwire: 1
doc: A three-joint arm moves smoothly to a posture. It uses PD control with gravity compensation.
rate: 500
duration: 4

params:
  goal: {pan: 45 deg, shoulder: -40 deg, elbow: 70 deg}
  stiffness: 40

declare:
  goal: {unit: rad, doc: The posture to reach.}
  stiffness: {least: 0, unit: N m/rad, doc: The stiffness of each joint's feedback.}

robots:
  arm: {urdf: robots/arm.urdf, armature: 0.02}

blocks:
  sim: {type: simulator, robot: arm, in: {tau: torque.y}}
  ease: {type: min_jerk, time: 1, in: {x: $goal, initial: sim.q}}
  feedback:
    type: pd_joint
    kp: $stiffness
    kd: 3
    in: {q: sim.q, qd: sim.qd, q_ref: ease.y, qd_ref: ease.velocity}
  weight: {type: gravity_forces, robot: arm, in: {q: sim.q}}
  torque: {type: sum, in: {feedback: feedback.y, weight: weight.y}}
  hand: {type: forward_kinematics, robot: arm, frame: tool0, in: {q: sim.q}}

outputs: {q: sim.q, q_ref: ease.y, tau: torque.y, hand: hand.position}

checks:
  follows: abs(q - q_ref) < 3 deg

targets:
  external:
    sim: {type: external, robot: arm, kd: 3, in: {tau: torque.y}}
