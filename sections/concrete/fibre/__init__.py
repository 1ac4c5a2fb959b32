"""The fibre solver: what a concrete section carries while it stays plane.

`solver` and `gauges` are the ways in. All the rest is compiled, and works on a `ScaledSection`:

- `integral` gives the forces of a strain plane, exactly;
- `equilibrium` gives the strain plane of given forces;
- `hull` bounds the capacity surface from within;
- `capacity` finds where a ray of forces leaves that surface;
- `bars`, `strips` and `states` loop over rows, combinations and a shell's angles.
"""
