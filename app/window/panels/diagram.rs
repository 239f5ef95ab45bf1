//! The state diagram: what this start can reach, or what one border goes through.

use std::collections::BTreeSet;
use std::sync::Arc;

use egui::{Frame, Margin, Rect, Role, Sense, Ui, Vec2, vec2};

use engine::Setup;
use engine::diagram::{Detail, Diagram};
use engine::model::Goal;

use super::Scene;
use super::outline::OutlineView;
use crate::figures::diagram::{self, Chart, Form, Lit};
use crate::figures::drawing::Drawing;
use crate::window::job::{Derived, Job, frame_deadline};
use crate::window::look::{paint, widgets};
use crate::window::state::{Edit, Permission, Playing, Run, Switch};
use crate::window::tasks::views::{Charted, ExploreDiagram, LayOutChart};
use crate::wording::results;
use crate::wording::results::DiagramOf;

/// What a diagram is of.
#[derive(Clone, Copy, PartialEq)]
struct Subject {
    session: u64,
    of: DiagramOf,
    detail: Detail,
}

#[derive(Clone, PartialEq)]
struct ChartKey {
    subject: Subject,
    /// The run, and how long it is.
    run: Option<(u64, usize)>,
    opened: BTreeSet<usize>,
    form: Form,
}

#[derive(Default)]
pub struct DiagramView {
    of: DiagramOf,
    detail: Option<Detail>,
    subject: Option<Subject>,
    diagram: Job<Arc<Diagram>>,
    opened: BTreeSet<usize>,
    outline: OutlineView,
    chart: Derived<ChartKey, Charted>,
    /// The zoom, and the point of the chart that is in the middle of the view.
    camera: Option<(f32, Vec2)>,
    /// The configuration that the view last moved to.
    followed: Option<usize>,
}

impl DiagramView {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let state = scene.state;
        let session = &scene.state.playback.session;
        let padded = Frame::new().inner_margin(Margin::symmetric(12, 2));
        let Some(setup) = session.verifiable() else {
            padded.show(ui, |ui| {
                widgets::hint(ui, "There is no diagram until the start has robots, and rules that fit it.")
            });
            return;
        };
        // The outline is that of a proof of gathering.
        let goal = state.scenario().goal;
        if goal != Goal::Gather {
            self.of = DiagramOf::Start;
        }
        padded.show(ui, |ui| self.controls(ui, goal));
        if self.of == DiagramOf::Border {
            let Err(error) = padded.show(ui, |ui| self.outline.show(ui, scene, setup)).inner else { return };
            padded.show(ui, |ui| widgets::hint(ui, results::no_outline(&error)));
        }
        let subject = Subject {
            session: session.id,
            of: self.of,
            detail: if self.of == DiagramOf::Start {
                self.detail.unwrap_or(Detail::Colors)
            } else {
                Detail::Colors
            },
        };
        if self.subject.replace(subject) != Some(subject) {
            self.explore(ui.ctx(), setup.clone(), subject);
        }
        self.diagram.poll();
        let Some(diagram) = self.diagram.latest().cloned() else {
            padded.show(ui, |ui| widgets::waiting(ui, self.diagram.failure()));
            return;
        };
        let run = if session.is_recording() || subject.of == DiagramOf::Border {
            None
        } else {
            session.run.latest()
        };
        let form = if subject.of == DiagramOf::Border {
            Form::Border
        } else {
            Form::of_ring(setup.ring().nodes(), state.view.is_on(Switch::Unrolled))
        };
        let key = ChartKey {
            subject,
            run: run.map(|run| (run.id, run.recording.len())),
            opened: self.opened.clone(),
            form,
        };
        let charting = |key: &ChartKey| LayOutChart {
            diagram: diagram.clone(),
            algorithm: setup.algorithm().clone(),
            run: run.map(Run::shared),
            opened: key.opened.clone(),
            form,
        };
        let mut charts = std::mem::take(&mut self.chart);
        if let Some((_, charted)) =
            charts.get(ui.ctx(), key, charting).filter(|shown| shown.0.subject == subject)
        {
            let caption = self.caption(scene, &diagram, setup, &charted.chart);
            padded.show(ui, |ui| widgets::hint(ui, widgets::with_own_keys(ui.ctx(), &caption)));
            self.canvas(ui, scene, &diagram, setup, charted);
        } else {
            padded.show(ui, |ui| widgets::waiting(ui, charts.failure()));
        }
        self.chart = charts;
    }

    fn explore(&mut self, ctx: &egui::Context, setup: Setup, subject: Subject) {
        self.opened.clear();
        self.camera = None;
        self.followed = None;
        self.diagram = Job::start(ctx, ExploreDiagram { setup, of: subject.of, detail: subject.detail });
        self.diagram.collect(frame_deadline(ctx));
    }

    fn controls(&mut self, ui: &mut Ui, goal: Goal) {
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            for (of, label, tooltip) in [
                (DiagramOf::Start, "This start", "Every configuration that this start can reach"),
                (
                    DiagramOf::Border,
                    "One border",
                    "The outline of the proof: how a border hops, and how two borders finish",
                ),
            ] {
                if goal == Goal::Gather && widgets::tab(ui, self.of == of, label, tooltip) {
                    self.of = of;
                }
            }
            if self.of == DiagramOf::Border {
                return;
            }
            ui.separator();
            ui.label(egui::RichText::new("Tell apart:").small().weak());
            ui.add_space(4.0);
            for (detail, label, tooltip) in [
                (Detail::Colors, "colors", "A box for each arrangement of colors"),
                (Detail::Heights, "heights", "Also tell towers of different heights apart"),
                (Detail::Phases, "phases", "Also tell pending decisions apart"),
            ] {
                if widgets::tab(ui, self.detail.unwrap_or(Detail::Colors) == detail, label, tooltip) {
                    self.detail = Some(detail);
                }
            }
        });
    }

    fn caption(&self, scene: &Scene, diagram: &Diagram, setup: &Setup, chart: &Chart) -> String {
        let lints = scene.state.playback.session.lints.latest();
        let extent = results::diagram(diagram, chart.boxes.len(), self.of, setup.model(), lints)
            + chart.remark(diagram);
        if self.of == DiagramOf::Border {
            extent
        } else {
            extent + " Click one to go there; drag to pan, Ctrl+scroll to zoom."
        }
    }

    fn canvas(
        &mut self,
        ui: &mut Ui,
        scene: &mut Scene,
        diagram: &Diagram,
        setup: &Setup,
        Charted { chart, visited: run, times }: &Charted,
    ) {
        let state = scene.state;
        let response = ui.allocate_rect(
            ui.available_rect_before_wrap().shrink2(vec2(7.0, 0.0)),
            Sense::drag() - Sense::FOCUSABLE,
        );
        widgets::name(&response, Role::Canvas, || "State diagram".into());
        let current =
            state.playback.session.recording().and_then(|recording| {
                diagram.locate(&recording.moment(recording.step_boundary(state.time())))
            });
        let (zoom, shift) = self.follow(ui, &response, chart, current);
        let mut drawing = Drawing::default();
        chart.draw(
            &mut drawing,
            scene.ink,
            diagram,
            &Lit { run, current, hides_fates: !state.may(Permission::SeeSolution), goal: setup.model().goal },
        );
        drawing.transform(zoom, shift);
        let ui = &mut ui.new_child(egui::UiBuilder::new().max_rect(response.rect));
        ui.shrink_clip_rect(response.rect);
        paint(ui.painter(), &drawing);
        for spot in &chart.boxes {
            let rect = (spot.rect * zoom).translate(shift);
            if !rect.intersects(response.rect) {
                continue;
            }
            let fate = if state.may(Permission::SeeSolution) {
                diagram::fate_name(diagram.configurations()[spot.index].fate, setup.model().goal)
            } else {
                None
            };
            let target = ui.interact(rect, ui.scope_id().with(spot.index), Sense::click());
            widgets::name(&target, Role::Button, || {
                format!("Configuration {} {}", spot.index + 1, fate.unwrap_or_default()).trim().into()
            });
            if self.of == DiagramOf::Start
                && state.may(Permission::ManageRuns)
                && target.on_hover_cursor(egui::CursorIcon::PointingHand).clicked()
            {
                match run.iter().position(|&index| index == spot.index) {
                    Some(visit) if fate.is_none() => scene.send(Playing::Seek(times[visit])),
                    _ => {
                        let branch = diagram.schedule_to(spot.index).map(|schedule| {
                            state.scenario().with_run(
                                &format!("To configuration {}", spot.index + 1),
                                setup.ring(),
                                &schedule,
                            )
                        });
                        scene.offer(
                            branch.map(|scenario| Edit::Replace("go to a configuration", Box::new(scenario))),
                        );
                        scene.send(Playing::SeekEnd);
                    }
                }
                self.followed = Some(spot.index);
            }
            if spot.folded > 0 && chart.boxes.len() < diagram::MOST_SHOWN {
                let more = ui.put(
                    Rect::from_center_size(rect.right_bottom(), vec2(30.0, 18.0)),
                    egui::Button::new(format!("+{}", spot.folded)).small(),
                );
                if more
                    .accessible_name(format!("Open configuration {}", spot.index + 1))
                    .on_hover_text("Show where else it leads")
                    .clicked()
                {
                    self.opened.insert(spot.index);
                }
            }
        }
    }

    /// The zoom and the shift after this frame's input. The view goes along with the run.
    fn follow(
        &mut self,
        ui: &Ui,
        canvas: &egui::Response,
        chart: &Chart,
        current: Option<usize>,
    ) -> (f32, Vec2) {
        let view = canvas.rect;
        let fitting = (view.size() / chart.size).min_elem().min(1.4);
        let (mut zoom, mut middle) = self.camera.unwrap_or((fitting.max(1.0), Vec2::ZERO));
        if canvas.contains_pointer()
            && let Some(pointer) = ui.input(|input| input.pointer.hover_pos())
        {
            let (factor, scroll) = ui.input(|input| (input.zoom_delta(), input.smooth_scroll_delta()));
            let wanted = (zoom * factor).clamp(fitting.min(0.8), 3.0);
            // A wheel alone moves along a chart that is only too wide.
            let scroll =
                if chart.size.y * zoom <= view.height() { vec2(scroll.x + scroll.y, 0.0) } else { scroll };
            middle += (pointer - view.center()) * (1.0 / zoom - 1.0 / wanted) - scroll / wanted;
            zoom = wanted;
        }
        middle -= canvas.drag_delta() / zoom;
        let half = view.size() / (2.0 * zoom);
        let shown = chart.boxes.iter().find(|spot| Some(spot.index) == current.or(Some(0)));
        if let Some(spot) = shown
            && (std::mem::replace(&mut self.followed, current) != current || self.camera.is_none())
            && !Rect::from_center_size(middle.to_pos2(), half * 1.6).contains_rect(spot.rect)
        {
            middle = spot.rect.center().to_vec2();
        }
        middle = middle.clamp(half.min(chart.size / 2.0), (chart.size - half).max(chart.size / 2.0));
        self.camera = Some((zoom, middle));
        (zoom, view.center().to_vec2() - middle * zoom)
    }
}
