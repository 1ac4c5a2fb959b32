"""Steel members to DBN V.2.6-198:2014.

The axes are fepost's: y is the norm's strong axis x, and z is its y. Inside the stability clauses `n` is the
compression, a positive number. Formula numbers in round brackets are those of Henzerskyi et al. (2023).
"""
