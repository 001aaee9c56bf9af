"""What conditions tell about the values that they test."""
