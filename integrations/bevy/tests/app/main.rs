//! Real Bevy apps without a window. One binary, because linking Bevy is slow.

mod cameras;
mod fallback;
mod files;
mod picture;
mod stage;
mod textures;
