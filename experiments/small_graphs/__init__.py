"""What the census and the hunt share: classes of graphs as bitsets, and their files."""
