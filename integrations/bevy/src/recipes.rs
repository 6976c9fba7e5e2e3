//! Getting recipes ready: their pipelines are built off the render thread, and the device has to
//! show that it computes them correctly.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::Poll;

use bevy::prelude::*;
use bevy::render::renderer::{RenderDevice, RenderQueue};
use bevy::render::{Render, RenderApp, RenderStartup, RenderSystems};
use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task};
use texelmill::{Compressor, Readback, wgpu};

use crate::recipe::Recipe;
use crate::stretch::{Stretcher, working_texture};

pub(crate) fn add_to(app: &mut App) {
    let recipes = Recipes::default();
    app.insert_resource(recipes.clone())
        .sub_app_mut(RenderApp)
        .insert_resource(recipes)
        .add_systems(RenderStartup, start_on_new_device)
        .add_systems(Render, advance.in_set(RenderSystems::PrepareAssets));
}

/// What carries out a recipe, with nothing left to compile.
#[derive(Clone)]
pub(crate) struct Tools {
    pub device: wgpu::Device,
    pub compressor: Compressor,
    pub stretcher: Stretcher,
}

/// Every recipe that has been asked for. The main world and the render world share it.
#[derive(Resource, Clone, Default)]
pub(crate) struct Recipes(Arc<Mutex<HashMap<Recipe, Stage>>>);

enum Stage {
    Wanted,
    Compiling(Task<texelmill::Result<(Trial, wgpu::CommandBuffer)>>),
    Checking(Trial),
    Settled(Result<Tools, String>),
}

struct Trial {
    tools: Tools,
    checks: Vec<Readback<()>>,
}

impl Recipes {
    /// The tools for `recipe`, or why it cannot be used. The first call starts to find out.
    pub fn tools(&self, recipe: &Recipe) -> Poll<Result<Tools, String>> {
        match self.lock().entry(recipe.clone()).or_insert(Stage::Wanted) {
            Stage::Settled(verdict) => Poll::Ready(verdict.clone()),
            _ => Poll::Pending,
        }
    }

    fn lock(&self) -> MutexGuard<'_, HashMap<Recipe, Stage>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[derive(Resource)]
struct SharedCompressor(Compressor);

fn start_on_new_device(mut commands: Commands, device: Res<RenderDevice>, recipes: Res<Recipes>) {
    commands.insert_resource(SharedCompressor(Compressor::new(device.wgpu_device())));
    recipes.lock().clear();
}

fn advance(
    recipes: Res<Recipes>,
    compressor: Res<SharedCompressor>,
    device: Res<RenderDevice>,
    queue: Res<RenderQueue>,
) {
    for (recipe, stage) in recipes.lock().iter_mut() {
        *stage = match stage {
            Stage::Wanted => {
                let (recipe, compressor) = (recipe.clone(), compressor.0.clone());
                let device = device.wgpu_device().clone();
                let task = async move { compile(&recipe, device, compressor) };
                Stage::Compiling(AsyncComputeTaskPool::get().spawn(task))
            }
            Stage::Compiling(task) => match check_ready(task) {
                None => continue,
                Some(Ok((trial, commands))) => {
                    // Not in the task: a submit from there could meet a window's reconfiguration.
                    queue.submit([commands]);
                    Stage::Checking(trial)
                }
                Some(Err(error)) => {
                    Stage::Settled(Err(format!("the device cannot run the encoder: {error}")))
                }
            },
            Stage::Checking(Trial { tools, checks }) => {
                match checks.iter().map(Readback::try_get).collect() {
                    Ok(None) => continue,
                    Ok(Some(())) => Stage::Settled(Ok(tools.clone())),
                    Err(error) => Stage::Settled(Err(texelmill::Error::to_string(&error))),
                }
            }
            Stage::Settled(_) => continue,
        };
    }
}

fn compile(
    recipe: &Recipe,
    device: wgpu::Device,
    compressor: Compressor,
) -> texelmill::Result<(Trial, wgpu::CommandBuffer)> {
    let mut commands = device.create_command_encoder(&default());
    let mut checks = Vec::new();
    if let Some(options) = &recipe.options {
        // Some backends compute blocks but cannot copy them to a texture.
        compressor.target(&working_texture(&device, recipe.working, UVec2::ONE), options)?;
        checks.push(compressor.check(recipe.working, options, &mut commands)?);
        if recipe.direct != recipe.working {
            checks.push(compressor.check(recipe.direct, options, &mut commands)?);
        }
    }
    let tools = Tools { stretcher: Stretcher::new(&device, recipe.working), device, compressor };
    Ok((Trial { tools, checks }, commands.finish()))
}
