<?xml version="1.0"?>
<!-- A planar arm with two links of 1 m. -->
<robot name="two_link">
  <link name="base"/>
  <joint name="joint_1" type="revolute">
    <parent link="base"/><child link="link_1"/>
    <axis xyz="0 0 1"/><limit lower="-3" upper="3" effort="500" velocity="3"/>
  </joint>
  <link name="link_1"><inertial>
    <origin xyz="0.5 0 0"/><mass value="1"/><inertia ixx="0.004" iyy="0.004" izz="0.004" ixy="0" ixz="0" iyz="0"/>
  </inertial></link>
  <joint name="joint_2" type="revolute">
    <parent link="link_1"/><child link="link_2"/><origin xyz="1 0 0"/>
    <axis xyz="0 0 1"/><limit lower="-3" upper="3" effort="500" velocity="3"/>
  </joint>
  <link name="link_2"><inertial>
    <origin xyz="0.5 0 0"/><mass value="1"/><inertia ixx="0.004" iyy="0.004" izz="0.004" ixy="0" ixz="0" iyz="0"/>
  </inertial></link>
  <joint name="flange" type="fixed">
    <parent link="link_2"/><child link="tip"/><origin xyz="1 0 0"/>
  </joint>
  <link name="tip"/>
</robot>
