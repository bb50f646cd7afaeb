"""Open channels: sections, uniform flow, normal and critical depth, profiles and jumps."""
