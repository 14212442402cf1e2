"""What does a message, a notice or a press release state? The readers need no Django."""
