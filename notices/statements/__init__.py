"""What a notice means for one member's positions."""
