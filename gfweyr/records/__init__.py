"""What gfweyr writes, and reads back: tuple files, their claims, and exports."""
