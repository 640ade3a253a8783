tickwire: 1
doc: >
  An arm's tool draws a circle under operational-space control. The manual's tutorial builds this
  graph step by step.
rate: 1000
duration: 6

params:
  urdf: tickwire://robots/arm.urdf
  tool: tool0
  home: [0, -40 deg, 90 deg]
  radius: 0.08
  frequency: 0.5

declare:
  home: {unit: rad, doc: "The first posture, which the arm also keeps near."}
  radius: {unit: m, doc: The circle's radius.}
  frequency: {unit: Hz, doc: Turns in a second. A negative value reverses the direction.}

robots:
  arm: {urdf: $urdf, home: $home, armature: 0.05}

blocks:
  sim: {type: simulator, robot: arm, frames: {tool: $tool}, in: {tau: law.tau}}
  hand: {type: forward_kinematics, robot: arm, frame: $tool, in: {q: sim.q, qd: sim.qd}}
  start: {type: hold, in: {x: hand.position}}
  eased_radius: {type: min_jerk, time: 2, in: {x: $radius}}
  turned_so_far: {type: ramp, slope: 2 * pi * $frequency}
  retuned_phase:
    doc: This phase is zero until a live edit of the frequency, and then keeps the angle continuous.
    type: formula
    in: {angle: turned_so_far.y, w: 2 * pi * $frequency}
    y: angle - w * t
  circle:
    type: formula
    in: {start: start.y, r: eased_radius.y, w: 2 * pi * $frequency, p: retuned_phase.y}
    outputs:
      position: start + r * [0, sin(w * t + p), cos(w * t + p) - 1]
      velocity: r * w * [0, cos(w * t + p), -sin(w * t + p)]
      acceleration: -r * w**2 * [0, sin(w * t + p), cos(w * t + p)]
  reach:
    type: pd_r3
    kp: 400
    in:
      position: hand.position
      velocity: hand.twist[0:3]
      position_ref: circle.position
      velocity_ref: circle.velocity
      acceleration_ref: circle.acceleration
  posture: {type: pd_joint, kp: 25, in: {q: sim.q, qd: sim.qd, q_ref: $home}}
  tool: {type: jacobian, robot: arm, frame: $tool, in: {q: sim.q, qd: sim.qd}}
  mass: {type: mass_matrix, robot: arm, in: {q: sim.q}}
  bias: {type: bias_forces, robot: arm, in: {q: sim.q, qd: sim.qd}}
  law:
    type: formula
    in:
      J: tool.jacobian[0:3]
      drift: tool.bias[0:3]
      M: mass.y
      h: bias.y
      wanted: reach.y
      rest: posture.y
    outputs:
      tau: h + M @ rest + J.T @ solve(J @ solve(M, J.T), wanted - drift - J @ rest)

outputs: {tool: sim.tool_position, tool_ref: circle.position, q: sim.q, tau: law.tau}

checks:
  on_the_circle: {always: norm(tool - tool_ref) < 0.002, after: 0.5}

targets:
  external:
    robot: {type: external, robot: arm, kd: 3, in: {tau: law.tau}}
    measured_tool: {type: forward_kinematics, robot: arm, frame: $tool, in: {q: robot.q}}
    sim:
      doc: This has the outputs that the graph reads from the simulator.
      type: formula
      in: {angles: robot.q, speeds: robot.qd, position: measured_tool.position}
      outputs: {q: angles, qd: speeds, tool_position: position}
