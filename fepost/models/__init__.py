"""The FE model beside its forces: geometry, stiffness types and reinforcement."""
