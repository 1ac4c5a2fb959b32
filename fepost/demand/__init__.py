"""From load cases to the non-seismic and seismic forces of each station."""
