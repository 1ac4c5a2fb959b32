"""The response-spectrum method: modes, spectra, inertial loads, soil springs and tilt."""
