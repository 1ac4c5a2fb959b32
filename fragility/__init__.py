"""Probability: lognormal families, hazard, systems, reliability and sampling."""
