"""Decides whether every π leaves a given number of items dead. `driver` is the entry."""
