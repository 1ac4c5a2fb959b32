"""Slopes by the method of slices, after Kovalov (2020), doi:10.30838/J.BPSACEA.2312.260220.49.610.

Lengths are in m, stresses in kPa and forces in kN per metre run.
"""
