"""Files with one fact for each item: its place in an order, its price, or its copies."""
