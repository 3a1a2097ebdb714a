"""Snapshots and movies of shaded spheres, drawn with no display or GPU."""

from memrods.analysis.rendering.camera import Camera, fit_camera
from memrods.analysis.rendering.encoder import MovieWriter
from memrods.analysis.rendering.movie import write_movie
from memrods.analysis.rendering.painter import render, save_image
from memrods.analysis.rendering.view import View

__all__ = ["Camera", "MovieWriter", "View", "fit_camera", "render", "save_image", "write_movie"]
