// How wide a search is. `src/bc7/effort.rs` explains each field.

struct Effort {
    ranked: vec2u,
    measured: vec2u,
    worth_three: f32,
    fitted: vec2u,
    slack: f32,
    refines: bool,
}
