"""Small MJCF files for tests."""

ROD = '<geom type="capsule" fromto="0 0 0 .3 0 0" size=".02" mass="1"/>'


def arm(name, joint="", inside="", pos="0 0 0"):
    hinge = f'<joint name="{name}" axis="0 1 0" {joint}/>'
    return f'<body name="{name}" pos="{pos}">{hinge}{ROD}{inside}</body>'


def mjcf(bodies, rest=""):
    return f'<mujoco><compiler angle="radian"/>\n<worldbody>{bodies}</worldbody>\n{rest}</mujoco>\n'


def robot_of(shop, text, **keys):
    """The model of a URDF or an MJCF, which is saved as r.xml."""
    shop.write("r.xml", text)
    graph = shop.once({"type": "step"}, robots={"it": {"mjcf": "r.xml", **keys}})
    return graph.structure.root.robots["it"]


def mass_matrix(shop, robot):
    return shop.once({"type": "mass_matrix", "robot": "r", "in": {"q": 0}}, robots={"r": robot})[
        "it.y"
    ]
