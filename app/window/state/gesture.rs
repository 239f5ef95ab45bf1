//! Tells where each gesture begins and ends. A gesture is one press of the pointer, or one stretch of typing.

use egui::{Context, Event, Id, Key, PointerButton, Pos2, RawInput, TouchPhase};

/// In seconds. In a text of many lines, typing that pauses this long begins a new gesture.
const TYPING_PAUSE: f64 = 1.5;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Gesture {
    number: u64,
    /// The widget that is being typed into. `None` is the pointer.
    pub field: Option<Id>,
}

#[derive(Default)]
pub struct Gestures {
    count: u64,
    current: Option<Gesture>,
    /// The text of many lines that was last typed into, and when.
    prose: Option<Id>,
    last_typing: f64,
    /// Whether a menu was open when the pointer was last pressed. That press closes it, and does nothing else.
    pub has_closed_a_menu: bool,
}

impl Gestures {
    pub fn new(ctx: &Context) -> Self {
        ctx.add_plugin(Interruptions::default());
        Self::default()
    }

    pub fn current(&self) -> Option<Gesture> {
        self.current
    }

    pub fn is_pointer_down(&self) -> bool {
        self.current.is_some_and(|gesture| gesture.field.is_none())
    }

    /// Reads the input of this frame. Returns the gesture that was interrupted, if one was. Escape closes a dialog,
    /// and leaves what was typed there.
    pub fn follow(&mut self, ctx: &Context, is_in_a_dialog: bool) -> Option<Gesture> {
        if ctx.with_plugin(|plugin: &mut Interruptions| std::mem::take(&mut plugin.has_happened))
            == Some(true)
        {
            return self.current.take_if(|gesture| gesture.field.is_none());
        }
        // In a text of many lines, Escape only leaves the text.
        let is_one_line =
            self.current.is_some_and(|gesture| gesture.field.is_some() && gesture.field != self.prose);
        if is_one_line && !is_in_a_dialog && ctx.input(|input| input.key_pressed(Key::Escape)) {
            return self.current.take();
        }
        let (is_pressed, is_pointing) = ctx.input(|input| {
            let pointer = &input.pointer;
            (pointer.any_pressed(), pointer.any_down() || pointer.any_released())
        });
        if is_pressed {
            self.has_closed_a_menu = egui::Popup::is_any_open(ctx);
        }
        let field = if is_pointing { None } else { ctx.memory(|memory| memory.focused()) };
        if !is_pointing && field.is_none() {
            self.current = None;
        } else if is_pressed || self.current.is_none_or(|gesture| gesture.field != field) {
            self.begin(field);
        }
        None
    }

    /// Notes typing into a text of many lines, which a pause divides into several gestures.
    pub fn note_prose(&mut self, ctx: &Context) {
        let now = ctx.input(|input| input.time);
        self.prose = self.current.and_then(|gesture| gesture.field);
        let pause = now - std::mem::replace(&mut self.last_typing, now);
        if let Some(Gesture { field: Some(field), .. }) = self.current
            && pause > TYPING_PAUSE
        {
            self.begin(Some(field));
        }
    }

    fn begin(&mut self, field: Option<Id>) {
        self.count += 1;
        self.current = Some(Gesture { number: self.count, field });
    }
}

/// Ends a press on Escape, on a cancelled touch, and when the window loses the focus. No release follows the last two,
/// so egui would take the next click for the end of the drag.
#[derive(Default)]
struct Interruptions {
    has_happened: bool,
}

impl egui::Plugin for Interruptions {
    fn debug_name(&self) -> &'static str {
        "interruptions"
    }

    fn input_hook(&mut self, ctx: &Context, input: &mut RawInput) {
        const NOWHERE: Pos2 = Pos2::new(-1e4, -1e4);
        let mut is_down = ctx.input(|input| input.pointer.primary_down());
        for event in std::mem::take(&mut input.events) {
            let is_escape = matches!(event, Event::Key { key: Key::Escape, pressed: true, .. });
            let is_lost =
                matches!(event, Event::Touch { phase: TouchPhase::Cancel, .. } | Event::WindowFocused(false));
            if let Event::PointerButton { button: PointerButton::Primary, pressed, .. } = event {
                is_down = pressed;
            }
            if !(is_down && is_escape) {
                input.events.push(event);
            }
            if is_down && (is_escape || is_lost) {
                is_down = false;
                self.has_happened = true;
                ctx.stop_dragging();
                let release = Event::PointerButton {
                    pos: NOWHERE,
                    button: PointerButton::Primary,
                    pressed: false,
                    modifiers: egui::Modifiers::NONE,
                };
                input.events.extend([Event::PointerMoved(NOWHERE), release, Event::PointerGone]);
            }
        }
    }
}
