"""The checks: arrays of non-seismic and seismic forces in, factors out."""
