tickwire: 1
doc: A 26-joint humanoid with its feet fixed, and its forearms held out.
urdf: presenter.urdf
home: {"*": 0, "*_shoulder_pitch": -0.2, l_shoulder_roll: 0.25, r_shoulder_roll: -0.25, "*_elbow": -1.4}
