"""What the Turtle says, as typed objects; terms, graphs, IRIs and dates."""
