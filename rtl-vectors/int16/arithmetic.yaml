# A plain 16-bit design: every sum saturates, decays have 8 bits and round by an arithmetic shift.
base: loihi
acc_bits: 16
u_bits: 16
v_bits: 16
decay_bits: 8
vth_bits: 15
refractory_bits: 4
shift: 0
decay_u_offset: 0
rounding: floor
acc_overflow: saturate
u_overflow: saturate
drive_overflow: saturate
v_overflow: saturate
threshold_rule: ge
