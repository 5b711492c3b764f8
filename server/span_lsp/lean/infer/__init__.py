"""The little type inference that dot notation, instances and proof erasure need."""
