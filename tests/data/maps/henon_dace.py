"""Run with daceypy. Prints henon_dace.txt: a Henon map with the tune 0.205, and a third component of zero."""

from math import cos, pi, sin

from daceypy import DA, array

DA.init(3, 3)
q, p, strength = DA(1), DA(2), DA(3)
angle = 2 * pi * 0.205
kicked = p + (1 + strength) * q * q
print(array([cos(angle) * q + sin(angle) * kicked, -sin(angle) * q + cos(angle) * kicked, 0 * q]))
