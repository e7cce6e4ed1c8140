"""What the methods found in each recording, and the viewer."""
