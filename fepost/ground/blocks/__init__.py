"""Gravity structures on a level base, after Mozgovuy (2018), doi:10.18664/1994-7852.181.2018.156502.

Lengths are in m, stresses in kPa, forces in kN and accelerations in g.
"""
