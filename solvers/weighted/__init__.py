"""The game with values: the seller posts prices, and the adversary orders buyers and breaks ties.

Buyers and items are indices here. Rules and results speak of money; the searches below them count
in the `unit` of the valuations, so that values are whole. docs/methods/pricing.md has the proofs.
"""
