<mujoco model="a long box on a table, between two arms">
  <worldbody>
    <geom name="table" type="box" pos="0.55 0 -0.03" size="0.8 0.6 0.025"/>
    <body name="box" pos="0.5 -0.25 0.015">
      <freejoint/>
      <geom type="box" size="0.12 0.02 0.02" mass="0.1"/>
    </body>
  </worldbody>
</mujoco>
