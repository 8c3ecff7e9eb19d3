"""The association term: hydrogen bonds by the resummed theory, and their speciation."""
