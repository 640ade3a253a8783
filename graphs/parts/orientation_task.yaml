tickwire: 1
doc: The angular acceleration that keeps a frame in its first orientation.
params: {robot: humanoid, frame: null, kp: 1.5}
declare:
  kp: {least: 0, unit: 1/s^2, doc: "The stiffness, unless it is wired."}
inputs: {state: state, kp: $kp}
blocks:
  measured: {type: forward_kinematics, robot: $robot, frame: $frame, in: {state: state}}
  first: {type: hold, in: {x: measured.rotation}}
  feedback:
    type: pd_so3
    in:
      kp: kp
      rotation: measured.rotation
      velocity: measured.twist[3:6]
      rotation_ref: first.y
outputs: {acceleration: feedback.y}
