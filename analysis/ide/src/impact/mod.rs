//! What a change does to the meaning of the code that it leaves alone.
