tickwire: 1
doc: >
  An arm with position servos traces a circle from wherever its tool starts. Each target runs it
  on another kind of hardware, and `tickwire serve-sim` can play that hardware.
rate: 100
duration: 10

params:
  radius: 0.05        # m
  frequency: 0.25     # Hz
  serial_port: /dev/ttyUSB0
  name: tickwire_arm
  port: 9870
  domain: 0
  timeout: 0.1        # s

robots:
  arm: {urdf: robots/arm.urdf, home: [0, -40 deg, 90 deg], armature: 0.05}

blocks:
  robot:
    type: simulator
    robot: arm
    mode: position
    kp: 1000
    kd: 20
    frames: {tool: tool0}
    in: {q_ref: posture.y}
  hand: {type: forward_kinematics, robot: arm, frame: tool0, in: {q: robot.q}}
  start: {type: hold, in: {x: hand.position}}
  speed: {type: low_pass, cutoff: 0.5, initial: 0, in: {x: 2 * pi * $frequency}}
  angle: {type: integrator, in: {x: speed.y}}
  circle:
    type: formula
    in: {start: start.y, angle: angle.y, speed: speed.y, r: $radius}
    outputs:
      position: start + r * [0, sin(angle), cos(angle) - 1]
      velocity: r * speed * [0, cos(angle), -sin(angle)]
  planned: {type: forward_kinematics, robot: arm, frame: tool0, in: {q: posture.y}}
  tool: {type: jacobian, robot: arm, frame: tool0, in: {q: posture.y}}
  rates:
    type: formula
    in: {J: "tool.jacobian[0:3]", goal: circle.position, v: circle.velocity, at: planned.position}
    y: J.T @ solve(J @ J.T + 1e-4 * eye(3), v + 10 * (goal - at))
  posture: {type: integrator, in: {x: rates.y, initial: robot.q}}

outputs: {tool: hand.position, tool_ref: circle.position, q: robot.q, q_ref: posture.y}

checks:
  on_the_circle: {always: norm(tool - tool_ref) < 0.01, after: 1}

targets:
  dynamixel:
    robot:
      type: dynamixel
      port: $serial_port
      baud: 1000000
      ids: {pan: 1, shoulder: 2, elbow: 3}
      <<: &arm
        robot: arm
        mode: position
        limits: {velocity: 2}
        max_jump: {q: 0.3}
        timeout: $timeout
        watchdog: $timeout
        in: {q_ref: posture.y}
  shared_memory:
    robot: {type: shared_memory, name: $name, <<: *arm}
  udp:
    robot: {type: udp, port: $port, <<: *arm}
  ros2:
    robot: {type: ros2_robot, domain: $domain, <<: *arm}
