"""Scenes for the simulator's tests, and plain MuJoCo to compare it with."""

import mujoco
import numpy as np

LINKAGE = """
<mujoco>
  <compiler angle="radian"/>
  <option timestep="0.002" viscosity="0.2" integrator="{integrator}"/>
  <default>
    <geom type="capsule" size="0.01" mass="0.5"/><joint axis="0 1 0" damping="0.05"/>
  </default>
  <worldbody>
    <geom name="floor" type="plane" size="0 0 1"/>
    <body name="crank" pos="0 0 1">
      <joint name="crank" armature="0.01"/>
      <geom fromto="0 0 0 0 0 -0.2"/>
      <body name="coupler" pos="0 0 -0.2">
        <joint name="coupler"/>
        <geom fromto="0 0 0 0.4 0 -0.1" contype="0" conaffinity="0"/>
        <site name="middle" pos="0.2 0 -0.05"/>
      </body>
    </body>
    <body name="rocker" pos="0.4 0 1">
      <joint name="rocker" stiffness="2"/>
      <geom fromto="0 0 0 0 0 -0.3"/>
    </body>
    <site name="hook" pos="0.2 0 1.2"/>
    <body name="ball" pos="0 1 0.3"><freejoint/><geom type="sphere" size="0.05"/></body>
  </worldbody>
  <equality><connect body1="coupler" body2="rocker" anchor="0.4 0 -0.1"/></equality>
  <tendon>
    <spatial name="cord" stiffness="20"><site site="hook"/><site site="middle"/></spatial>
  </tendon>
  <actuator>
    <motor name="winch" tendon="cord" gear="3" ctrlrange="-2 2"/>
    <position name="servo" joint="crank" kp="30" kv="1" timeconst="0.02" ctrlrange="-1 1"/>
  </actuator>
  <sensor><tendonpos name="cord length" tendon="cord"/></sensor>
  <keyframe>
    <key name="home" qpos="0 0 0 0 1 0.3 1 0 0 0"/>
    <key name="thrown" qpos="0 0 0 0 1 0.5 1 0 0 0" qvel="0 0 0 1 0 0 0 0 3"/>
  </keyframe>
</mujoco>
"""


def without_meshes(path):
    spec = mujoco.MjSpec.from_file(str(path))
    for element in [geom for geom in spec.geoms if geom.meshname] + list(spec.meshes):
        spec.delete(element)
    return spec.compile()


def plain_run(model, steps, control, key=None, qpos=None):
    """qpos and qvel before each step. `control(step, data)` sets data.ctrl."""
    data, rows = mujoco.MjData(model), []
    if key is not None:
        mujoco.mj_resetDataKeyframe(model, data, model.key(key).id)
    if qpos is not None:
        data.qpos[:] = qpos
    for step in range(steps):
        rows.append((data.qpos.copy(), data.qvel.copy()))
        control(step, data)
        mujoco.mj_step(model, data)
    return [np.array(column) for column in zip(*rows, strict=True)]


def after_a_detour(graph, before, detour, after):
    """Run from the start, with some ticks in the middle that a snapshot undoes."""
    graph.reset()
    graph.step(before)
    snapshot = graph.snapshot()
    graph.step(detour)
    graph.restore(snapshot)
    graph.step(after)
    return graph
