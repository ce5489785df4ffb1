<!--
  A right shank and a foot of four segments, for the 17 markers of the X-ray recording.
  X is forward, Y left and Z up; metres and degrees. The dimensions are round guesses for an
  adult, and none comes from the X-ray.
-->
<mujoco model="foot">
  <default><geom size="0.012"/></default>
  <worldbody>
    <body name="tibia" pos="0 0 0.07">
      <freejoint/>
      <geom type="capsule" fromto="0 0 0 0 0 0.35"/>
      <site name="ShK" pos="0.03 0.01 0.16"/>
      <site name="MdS" pos="0.035 0.01 0.23"/>
      <site name="LtS" pos="0.035 -0.03 0.21"/>
      <body name="calcaneus">
        <joint name="ankle" type="ball"/>
        <geom pos="-0.02 0 -0.04"/>
        <site name="SCR" pos="-0.05 0.005 -0.02"/>
        <site name="ICR" pos="-0.055 0.005 -0.045"/>
        <site name="ST_" pos="0.005 0.035 -0.035"/>
        <site name="PT_" pos="0.01 -0.035 -0.04"/>
        <body name="midfoot" pos="0.035 0 -0.035">
          <joint name="midtarsal" type="ball"/>
          <geom/>
          <site name="TN_" pos="0.01 0.04 -0.005"/>
          <site name="VMB" pos="0.015 -0.05 -0.02"/>
          <site name="SMB" pos="0.07 0 0.005"/>
          <site name="FMB" pos="0.055 0.035 -0.005"/>
          <site name="VMH" pos="0.07 -0.055 -0.02"/>
          <site name="SMH" pos="0.1 0 -0.005"/>
          <site name="FMH" pos="0.095 0.04 -0.01"/>
          <body name="toes" pos="0.095 0 -0.025">
            <joint name="toe_extension" axis="0.35 0.94 0" range="-80 30"/>
            <geom/>
            <site name="PM_" pos="0.04 0.035 0.01"/>
            <site name="SeT" pos="0.03 -0.005 0.015"/>
            <site name="VeT" pos="0.01 -0.03 0.01"/>
          </body>
        </body>
      </body>
    </body>
  </worldbody>
</mujoco>
