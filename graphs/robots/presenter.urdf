<?xml version="1.0"?>
<!-- A humanoid of 1.8 m with its feet fixed, and 26 motors. Its legs close a loop, with l_ankle
     in l_socket; r_hip_roll and the left hip have no motors. -->
<robot name="presenter">
  <link name="base"/>
  <joint name="l_foot" type="fixed">
    <parent link="base"/><child link="l_socket"/><origin xyz="0 0.12 0.08"/>
  </joint>
  <link name="l_socket"/>
  <joint name="r_ankle_roll" type="revolute">
    <parent link="base"/><child link="r_ankle_roll_link"/><origin xyz="0 -0.12 0.08"/>
    <axis xyz="1 0 0"/><limit lower="-0.15" upper="0.15" effort="500" velocity="3"/>
  </joint>
  <link name="r_ankle_roll_link"/>
  <joint name="r_ankle_pitch" type="revolute">
    <parent link="r_ankle_roll_link"/><child link="r_leg"/>
    <axis xyz="0 1 0"/><limit lower="-0.2" upper="0.2" effort="500" velocity="3"/>
  </joint>
  <link name="r_leg"><inertial>
    <origin xyz="0 0 0.45"/><mass value="9"/><inertia ixx="0.036" iyy="0.036" izz="0.036" ixy="0" ixz="0" iyz="0"/>
  </inertial></link>
  <joint name="r_hip_roll" type="revolute">
    <parent link="r_leg"/><child link="r_hip_roll_link"/><origin xyz="0 0 0.82"/>
    <axis xyz="1 0 0"/><limit lower="-0.6" upper="0.6" effort="500" velocity="3"/>
  </joint>
  <link name="r_hip_roll_link"/>
  <joint name="r_hip_pitch" type="revolute">
    <parent link="r_hip_roll_link"/><child link="hips"/>
    <axis xyz="0 1 0"/><limit lower="-0.25" upper="0.25" effort="500" velocity="3"/>
  </joint>
  <link name="hips"><inertial>
    <origin xyz="0 0.12 0"/><mass value="6"/><inertia ixx="0.024" iyy="0.024" izz="0.024" ixy="0" ixz="0" iyz="0"/>
  </inertial></link>
  <joint name="l_hip_pitch" type="revolute">
    <parent link="hips"/><child link="l_hip_pitch_link"/><origin xyz="0 0.24 0"/>
    <axis xyz="0 1 0"/><limit lower="-0.8" upper="0.8" effort="500" velocity="3"/>
  </joint>
  <link name="l_hip_pitch_link"/>
  <joint name="l_hip_roll" type="revolute">
    <parent link="l_hip_pitch_link"/><child link="l_leg"/>
    <axis xyz="1 0 0"/><limit lower="-0.6" upper="0.6" effort="500" velocity="3"/>
  </joint>
  <link name="l_leg"><inertial>
    <origin xyz="0 0 -0.37"/><mass value="9"/><inertia ixx="0.036" iyy="0.036" izz="0.036" ixy="0" ixz="0" iyz="0"/>
  </inertial></link>
  <joint name="l_ankle_ball" type="fixed">
    <parent link="l_leg"/><child link="l_ankle"/><origin xyz="0 0 -0.82"/>
  </joint>
  <link name="l_ankle"/>
  <joint name="pelvis" type="revolute">
    <parent link="hips"/><child link="pelvis_link"/><origin xyz="0 0.12 0.08"/>
    <axis xyz="0 1 0"/><limit lower="-0.25" upper="0.4" effort="500" velocity="3"/>
  </joint>
  <link name="pelvis_link"><inertial>
    <origin xyz="0 0 0.06"/><mass value="4"/><inertia ixx="0.016" iyy="0.016" izz="0.016" ixy="0" ixz="0" iyz="0"/>
  </inertial></link>
  <joint name="torso_twist" type="revolute">
    <parent link="pelvis_link"/><child link="torso_twist_link"/><origin xyz="0 0 0.12"/>
    <axis xyz="0 0 1"/><limit lower="-0.6" upper="0.6" effort="500" velocity="3"/>
  </joint>
  <link name="torso_twist_link"><inertial>
    <origin xyz="0 0 0"/><mass value="2"/><inertia ixx="0.008" iyy="0.008" izz="0.008" ixy="0" ixz="0" iyz="0"/>
  </inertial></link>
  <joint name="torso_side" type="revolute">
    <parent link="torso_twist_link"/><child link="torso_side_link"/><origin xyz="0 0 0.06"/>
    <axis xyz="1 0 0"/><limit lower="-0.3" upper="0.3" effort="500" velocity="3"/>
  </joint>
  <link name="torso_side_link"><inertial>
    <origin xyz="0 0 0"/><mass value="1"/><inertia ixx="0.004" iyy="0.004" izz="0.004" ixy="0" ixz="0" iyz="0"/>
  </inertial></link>
  <joint name="torso_bend" type="revolute">
    <parent link="torso_side_link"/><child link="chest"/><origin xyz="0 0 0.05"/>
    <axis xyz="0 1 0"/><limit lower="-0.25" upper="0.5" effort="500" velocity="3"/>
  </joint>
  <link name="chest"><inertial>
    <origin xyz="0 0 0.16"/><mass value="16"/><inertia ixx="0.064" iyy="0.064" izz="0.064" ixy="0" ixz="0" iyz="0"/>
  </inertial></link>
  <joint name="neck_turn" type="revolute">
    <parent link="chest"/><child link="neck_turn_link"/><origin xyz="0 0 0.34"/>
    <axis xyz="0 0 1"/><limit lower="-1" upper="1" effort="500" velocity="3"/>
  </joint>
  <link name="neck_turn_link"><inertial>
    <origin xyz="0 0 0"/><mass value="0.5"/><inertia ixx="0.002" iyy="0.002" izz="0.002" ixy="0" ixz="0" iyz="0"/>
  </inertial></link>
  <joint name="neck_nod" type="revolute">
    <parent link="neck_turn_link"/><child link="neck_nod_link"/><origin xyz="0 0 0.05"/>
    <axis xyz="0 1 0"/><limit lower="-0.5" upper="0.5" effort="500" velocity="3"/>
  </joint>
  <link name="neck_nod_link"><inertial>
    <origin xyz="0 0 0"/><mass value="0.5"/><inertia ixx="0.002" iyy="0.002" izz="0.002" ixy="0" ixz="0" iyz="0"/>
  </inertial></link>
  <joint name="neck_tilt" type="revolute">
    <parent link="neck_nod_link"/><child link="head"/><origin xyz="0 0 0.04"/>
    <axis xyz="1 0 0"/><limit lower="-0.4" upper="0.4" effort="500" velocity="3"/>
  </joint>
  <link name="head"><inertial>
    <origin xyz="0.02 0 0.08"/><mass value="3"/><inertia ixx="0.012" iyy="0.012" izz="0.012" ixy="0" ixz="0" iyz="0"/>
  </inertial></link>
  <joint name="l_shrug" type="prismatic">
    <parent link="chest"/><child link="l_shrug_link"/><origin xyz="0 0.12 0.26"/>
    <axis xyz="0 0 1"/><limit lower="-0.03" upper="0.03" effort="500" velocity="3"/>
  </joint>
  <link name="l_shrug_link"><inertial>
    <origin xyz="0 0 0"/><mass value="1"/><inertia ixx="0.004" iyy="0.004" izz="0.004" ixy="0" ixz="0" iyz="0"/>
  </inertial></link>
  <joint name="l_shoulder_pitch" type="revolute">
    <parent link="l_shrug_link"/><child link="l_shoulder_pitch_link"/><origin xyz="0 0.1 0"/>
    <axis xyz="0 1 0"/><limit lower="-1.9" upper="0.6" effort="500" velocity="3"/>
  </joint>
  <link name="l_shoulder_pitch_link"><inertial>
    <origin xyz="0 0 0"/><mass value="0.7"/><inertia ixx="0.0028" iyy="0.0028" izz="0.0028" ixy="0" ixz="0" iyz="0"/>
  </inertial></link>
  <joint name="l_shoulder_roll" type="revolute">
    <parent link="l_shoulder_pitch_link"/><child link="l_shoulder_roll_link"/>
    <axis xyz="1 0 0"/><limit lower="-0.2" upper="1.4" effort="500" velocity="3"/>
  </joint>
  <link name="l_shoulder_roll_link"><inertial>
    <origin xyz="0 0 0"/><mass value="0.7"/><inertia ixx="0.0028" iyy="0.0028" izz="0.0028" ixy="0" ixz="0" iyz="0"/>
  </inertial></link>
  <joint name="l_shoulder_yaw" type="revolute">
    <parent link="l_shoulder_roll_link"/><child link="l_shoulder_yaw_link"/>
    <axis xyz="0 0 1"/><limit lower="-1" upper="1" effort="500" velocity="3"/>
  </joint>
  <link name="l_shoulder_yaw_link"><inertial>
    <origin xyz="0 0 -0.15"/><mass value="2.2"/><inertia ixx="0.0088" iyy="0.0088" izz="0.0088" ixy="0" ixz="0" iyz="0"/>
  </inertial></link>
  <joint name="l_elbow" type="revolute">
    <parent link="l_shoulder_yaw_link"/><child link="l_elbow_link"/><origin xyz="0 0 -0.31"/>
    <axis xyz="0 1 0"/><limit lower="-2.2" upper="-0.1" effort="500" velocity="3"/>
  </joint>
  <link name="l_elbow_link"><inertial>
    <origin xyz="0 0 -0.08"/><mass value="1"/><inertia ixx="0.004" iyy="0.004" izz="0.004" ixy="0" ixz="0" iyz="0"/>
  </inertial></link>
  <joint name="l_forearm_twist" type="revolute">
    <parent link="l_elbow_link"/><child link="l_forearm_twist_link"/><origin xyz="0 0 -0.14"/>
    <axis xyz="0 0 1"/><limit lower="-1.3" upper="1.3" effort="500" velocity="3"/>
  </joint>
  <link name="l_forearm_twist_link"><inertial>
    <origin xyz="0 0 -0.06"/><mass value="0.7"/><inertia ixx="0.0028" iyy="0.0028" izz="0.0028" ixy="0" ixz="0" iyz="0"/>
  </inertial></link>
  <joint name="l_wrist_pitch" type="revolute">
    <parent link="l_forearm_twist_link"/><child link="l_wrist_pitch_link"/><origin xyz="0 0 -0.13"/>
    <axis xyz="0 1 0"/><limit lower="-0.8" upper="0.8" effort="500" velocity="3"/>
  </joint>
  <link name="l_wrist_pitch_link"><inertial>
    <origin xyz="0 0 0"/><mass value="0.2"/><inertia ixx="0.0008" iyy="0.0008" izz="0.0008" ixy="0" ixz="0" iyz="0"/>
  </inertial></link>
  <joint name="l_wrist_roll" type="revolute">
    <parent link="l_wrist_pitch_link"/><child link="l_wrist_roll_link"/>
    <axis xyz="1 0 0"/><limit lower="-0.6" upper="0.6" effort="500" velocity="3"/>
  </joint>
  <link name="l_wrist_roll_link"><inertial>
    <origin xyz="0 0 -0.07"/><mass value="0.7"/><inertia ixx="0.0028" iyy="0.0028" izz="0.0028" ixy="0" ixz="0" iyz="0"/>
  </inertial></link>
  <joint name="l_palm" type="fixed">
    <parent link="l_wrist_roll_link"/><child link="l_hand"/><origin xyz="0 0 -0.1"/>
  </joint>
  <link name="l_hand"/>
  <joint name="r_shrug" type="prismatic">
    <parent link="chest"/><child link="r_shrug_link"/><origin xyz="0 -0.12 0.26"/>
    <axis xyz="0 0 1"/><limit lower="-0.03" upper="0.03" effort="500" velocity="3"/>
  </joint>
  <link name="r_shrug_link"><inertial>
    <origin xyz="0 0 0"/><mass value="1"/><inertia ixx="0.004" iyy="0.004" izz="0.004" ixy="0" ixz="0" iyz="0"/>
  </inertial></link>
  <joint name="r_shoulder_pitch" type="revolute">
    <parent link="r_shrug_link"/><child link="r_shoulder_pitch_link"/><origin xyz="0 -0.1 0"/>
    <axis xyz="0 1 0"/><limit lower="-1.9" upper="0.6" effort="500" velocity="3"/>
  </joint>
  <link name="r_shoulder_pitch_link"><inertial>
    <origin xyz="0 0 0"/><mass value="0.7"/><inertia ixx="0.0028" iyy="0.0028" izz="0.0028" ixy="0" ixz="0" iyz="0"/>
  </inertial></link>
  <joint name="r_shoulder_roll" type="revolute">
    <parent link="r_shoulder_pitch_link"/><child link="r_shoulder_roll_link"/>
    <axis xyz="1 0 0"/><limit lower="-1.4" upper="0.2" effort="500" velocity="3"/>
  </joint>
  <link name="r_shoulder_roll_link"><inertial>
    <origin xyz="0 0 0"/><mass value="0.7"/><inertia ixx="0.0028" iyy="0.0028" izz="0.0028" ixy="0" ixz="0" iyz="0"/>
  </inertial></link>
  <joint name="r_shoulder_yaw" type="revolute">
    <parent link="r_shoulder_roll_link"/><child link="r_shoulder_yaw_link"/>
    <axis xyz="0 0 1"/><limit lower="-1" upper="1" effort="500" velocity="3"/>
  </joint>
  <link name="r_shoulder_yaw_link"><inertial>
    <origin xyz="0 0 -0.15"/><mass value="2.2"/><inertia ixx="0.0088" iyy="0.0088" izz="0.0088" ixy="0" ixz="0" iyz="0"/>
  </inertial></link>
  <joint name="r_elbow" type="revolute">
    <parent link="r_shoulder_yaw_link"/><child link="r_elbow_link"/><origin xyz="0 0 -0.31"/>
    <axis xyz="0 1 0"/><limit lower="-2.2" upper="-0.1" effort="500" velocity="3"/>
  </joint>
  <link name="r_elbow_link"><inertial>
    <origin xyz="0 0 -0.08"/><mass value="1"/><inertia ixx="0.004" iyy="0.004" izz="0.004" ixy="0" ixz="0" iyz="0"/>
  </inertial></link>
  <joint name="r_forearm_twist" type="revolute">
    <parent link="r_elbow_link"/><child link="r_forearm_twist_link"/><origin xyz="0 0 -0.14"/>
    <axis xyz="0 0 1"/><limit lower="-1.3" upper="1.3" effort="500" velocity="3"/>
  </joint>
  <link name="r_forearm_twist_link"><inertial>
    <origin xyz="0 0 -0.06"/><mass value="0.7"/><inertia ixx="0.0028" iyy="0.0028" izz="0.0028" ixy="0" ixz="0" iyz="0"/>
  </inertial></link>
  <joint name="r_wrist_pitch" type="revolute">
    <parent link="r_forearm_twist_link"/><child link="r_wrist_pitch_link"/><origin xyz="0 0 -0.13"/>
    <axis xyz="0 1 0"/><limit lower="-0.8" upper="0.8" effort="500" velocity="3"/>
  </joint>
  <link name="r_wrist_pitch_link"><inertial>
    <origin xyz="0 0 0"/><mass value="0.2"/><inertia ixx="0.0008" iyy="0.0008" izz="0.0008" ixy="0" ixz="0" iyz="0"/>
  </inertial></link>
  <joint name="r_wrist_roll" type="revolute">
    <parent link="r_wrist_pitch_link"/><child link="r_wrist_roll_link"/>
    <axis xyz="1 0 0"/><limit lower="-0.6" upper="0.6" effort="500" velocity="3"/>
  </joint>
  <link name="r_wrist_roll_link"><inertial>
    <origin xyz="0 0 -0.07"/><mass value="0.7"/><inertia ixx="0.0028" iyy="0.0028" izz="0.0028" ixy="0" ixz="0" iyz="0"/>
  </inertial></link>
  <joint name="r_palm" type="fixed">
    <parent link="r_wrist_roll_link"/><child link="r_hand"/><origin xyz="0 0 -0.1"/>
  </joint>
  <link name="r_hand"/>
</robot>
