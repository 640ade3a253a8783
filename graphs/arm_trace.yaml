tickwire: 1
doc: >
  An arm on position servos traces a circle, in simulation or on hardware. The circle begins
  wherever the tool starts. The target external leaves the arm to your own program. Each other
  target runs the graph on a kind of hardware, and `tickwire serve-sim` can stand in for that
  hardware.
rate: 100
duration: 10

params:
  radius: 0.05
  frequency: 0.25
  serial_port: /dev/ttyUSB0
  name: tickwire_arm
  port: 9870
  domain: null
  interface: null
  timeout: 0.1

declare:
  radius: {unit: m, doc: The circle's radius.}
  frequency: {unit: Hz, doc: Turns in a second. A negative value reverses the direction.}
  port: {least: 1, most: 65535, doc: The port that the target udp uses.}
  domain: {least: 0, most: 232, doc: "The DDS domain. Null means ROS_DOMAIN_ID, or else 0."}
  interface: {doc: "DDS's network interface. Null means CYCLONEDDS_URI, or else loopback."}
  timeout: {above: 0, unit: s, doc: The longest wait for fresh sensors or a fresh command.}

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
  stop_request: {type: stop_request, within: 2, in: {at_rest: pacing.has_braked}}
  pacing:
    doc: On a stop request the tool brakes along the circle, for five time constants of `speed`.
    type: formula
    in: {stopping: stop_request.y, since: stop_request.elapsed, turning: 2 * pi * $frequency}
    outputs: {wanted: 0 if stopping else turning, has_braked: since >= 1.6}
  speed: {type: low_pass, cutoff: 0.5, initial: 0, in: {x: pacing.wanted}}
  angle: {type: integrator, in: {x: speed.y}}
  eased_radius: {type: min_jerk, time: 2, in: {x: $radius}}
  circle:
    type: formula
    in: {start: start.y, angle: angle.y, speed: speed.y, r: eased_radius.y}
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
  external:
    robot:
      type: external
      robot: arm
      mode: position
      kp: 1000
      kd: 20
      limits: {velocity: 2}
      in: {q_ref: posture.y}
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
    robot: {type: ros2_robot, domain: $domain, interface: $interface, <<: *arm}
