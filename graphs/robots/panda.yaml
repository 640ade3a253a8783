tickwire: 1
doc: The Franka Panda of the package example-robot-data, with its gripper.
urdf: package://example-robot-data/robots/panda_description/urdf/panda.urdf
armature: 0.1
home: [0, -0.3, 0, -2.2, 0, 1.9, 45 deg, 0.04]
