"""Reinforced concrete: materials, reinforcement, the fibre solver and the checks."""
