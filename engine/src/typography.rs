//! Text as PDFs, LaTeX and input methods give it, rewritten in the signs that the readers know.
//!
//! A reader tries the text as it is first, and comes here only if that fails. So text that is valid as it
//! is cannot change its meaning.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use crate::text::TextError;

/// A longer text is not rewritten, because that takes about 30 bytes of memory for each of its own.
const LONGEST: usize = 4 << 20;
/// In bytes, of a length such as `2pt` after a line break.
const LONGEST_LENGTH: usize = 40;

/// One character of a rewritten text, and the bytes of the typed text that it stands for.
#[derive(Debug, Clone)]
pub(crate) struct Sign {
    pub character: char,
    pub typed: Range<usize>,
}

/// A rewritten text, which can trace each of its parts back to what was typed.
pub(crate) struct Rewritten {
    pub text: String,
    signs: Vec<Sign>,
    /// Where each sign begins in `text`.
    starts: Vec<usize>,
}

impl Rewritten {
    pub fn new(signs: Vec<Sign>) -> Self {
        let text: String = signs.iter().map(|sign| sign.character).collect();
        let starts = text.char_indices().map(|(at, _)| at).collect();
        Self { text, signs, starts }
    }

    /// The typed bytes behind `span` of the rewritten text.
    pub fn typed(&self, span: &Range<usize>) -> Range<usize> {
        let first = self.starts.partition_point(|&start| start < span.start);
        let end = self.starts.partition_point(|&start| start < span.end);
        if first < end {
            return self.signs[first].typed.start..self.signs[end - 1].typed.end;
        }
        let at = first.checked_sub(1).map_or(0, |before| self.signs[before].typed.end);
        at..at
    }

    /// Moves an error in the rewritten text to its place in `typed`.
    pub fn locate(&self, typed: &str, error: TextError) -> TextError {
        TextError::new(typed, self.typed(&error.span), error.message)
    }
}

/// What a LaTeX command stands for.
fn command(name: &str) -> Option<&'static str> {
    Some(match name {
        "emptyset" | "varnothing" => "∅",
        "phi" | "varphi" => "φ",
        "neg" | "lnot" => "¬",
        "rightarrow" | "longrightarrow" | "to" => "→",
        "leftarrow" | "longleftarrow" | "gets" => "←",
        "leftrightarrow" | "longleftrightarrow" => "↔",
        "bot" | "perp" => "⊥",
        "wedge" | "land" | "&" => "&",
        "vee" | "lor" => ",",
        "le" | "leq" | "leqslant" => "≤",
        "ge" | "geq" | "geqslant" => "≥",
        "ast" => "*",
        "cdot" => ".",
        "ldots" | "dots" | "cdots" => "...",
        "{" => "{",
        "}" => "}",
        "_" => "_",
        "," | ";" | ":" | "!" | " " | "quad" | "qquad" | "allowbreak" => " ",
        "left" | "right" | "big" | "Big" | "noindent" | "(" | ")" => "",
        _ => return None,
    })
}

/// These set their argument in another font, and mean nothing else.
const FONTS: [&str; 10] =
    ["mathrm", "mathit", "mathbf", "mathsf", "mathtt", "mathbin", "text", "textbf", "textit", "texttt"];

/// What a sign stands for that Unicode does not tie to the one we read.
fn synonym(character: char) -> Option<&'static str> {
    Some(match character {
        '⟶' | '➝' | '➔' => "→",
        '⟵' => "←",
        '⟷' => "↔",
        '∧' | '⋀' => "&",
        '∨' | '⋁' | '、' => ",",
        '≦' | '⩽' => "≤",
        '≧' | '⩾' => "≥",
        '∶' => ":",
        '∷' => "::",
        '。' => ".",
        'ー' => "-",
        // Ringlight's own sentences put ring text in these.
        '“' | '”' => "",
        '「' => "[",
        '」' => "]",
        // A PDF from LaTeX has the tall brackets of a stacked node at these codes.
        '\u{12}' => "(",
        '\u{13}' => ")",
        '\u{14}' => "[",
        '\u{15}' => "]",
        _ => return None,
    })
}

fn is_superscript(character: char) -> bool {
    matches!(character, '¹' | '²' | '³' | '⁰' | '⁴'..='⁾' | 'ᵠ' | 'ᶲ')
}

/// Whether a character is another only in its width or its font. Unicode would also flatten `₂`, `②` and `½`
/// to digits, which would then be misread.
fn is_styled(character: char) -> bool {
    matches!(character, '\u{ff01}'..='\u{ffef}' | '\u{1d400}'..='\u{1d7ff}' | '\u{2100}'..='\u{214f}' | '\u{fe50}'..='\u{fe6f}' | '․' | '‥' | '…')
}

/// Whether `#`, `%` and `/* … */` are comments.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Comments {
    Allowed,
    None,
}

/// Whether only `blank` signs come before the next line break. It reads no further than the first other sign, so that
/// asking at each place of a long line takes linear time.
fn is_end_of_line(text: &str, blank: impl Fn(char) -> bool) -> bool {
    let is_break = |sign| matches!(sign, '\n' | '\r');
    text.chars().find(|&sign| is_break(sign) || !blank(sign)).is_none_or(is_break)
}

struct Rewriter<'a> {
    typed: &'a str,
    at: usize,
    signs: Vec<Sign>,
    /// For each `{` that is open, whether it belongs to a font and is left out.
    braces: Vec<bool>,
    /// How many LaTeX matrices are open. Their rows are conditions on one node.
    matrices: usize,
    /// Whether the signs since the last line break are all white space.
    is_line_blank: bool,
}

/// The signs that `typed` stands for, or `None` if it is too long. Comments become `#` comments.
pub(crate) fn signs(typed: &str, comments: Comments) -> Option<Result<Vec<Sign>, TextError>> {
    if typed.len() > LONGEST {
        return None;
    }
    let mut rewriter =
        Rewriter { typed, at: 0, signs: Vec::new(), braces: Vec::new(), matrices: 0, is_line_blank: true };
    while let Some(character) = rewriter.rest().chars().next() {
        if let Err(error) = rewriter.read(character, comments) {
            return Some(Err(error));
        }
    }
    Some(Ok(rewriter.signs))
}

impl<'a> Rewriter<'a> {
    fn rest(&self) -> &'a str {
        &self.typed[self.at..]
    }

    /// Puts `new` in place of the next `length` bytes.
    fn replace(&mut self, length: usize, new: &str) {
        let typed = self.at..self.at + length;
        for character in new.chars() {
            self.signs.push(Sign { character, typed: typed.clone() });
            self.is_line_blank =
                matches!(character, '\n' | '\r') || (self.is_line_blank && character.is_whitespace());
        }
        self.at += length;
    }

    /// Takes over the next `length` bytes, with spaces for their line breaks.
    fn copy_on_one_line(&mut self, length: usize) {
        for character in self.rest()[..length].chars() {
            let kept = if character.is_whitespace() { ' ' } else { character };
            self.replace(character.len_utf8(), kept.encode_utf8(&mut [0; 4]));
        }
    }

    fn error(&self, length: usize, message: impl ToString) -> TextError {
        TextError::new(self.typed, self.at..self.at + length, message)
    }

    /// `character` is the next one.
    fn read(&mut self, character: char, comments: Comments) -> Result<(), TextError> {
        let length = character.len_utf8();
        let rest = self.rest();
        match character {
            '#' | '＃' | '%' if comments == Comments::Allowed => {
                self.replace(length, "#");
                self.copy_on_one_line(self.rest().find(['\n', '\r']).unwrap_or(self.rest().len()));
            }
            '/' if comments == Comments::Allowed && (rest.starts_with("/*") || rest.starts_with("/∗")) => {
                self.block_comment()?
            }
            '\\' => self.latex_command()?,
            '$' => self.replace(length, ""),
            '\n' | '\r' if self.matrices > 0 => self.replace(length, " "),
            '{' => {
                let font =
                    ["{\\bf ", "{\\it ", "{\\sf ", "{\\tt "].into_iter().find(|font| rest.starts_with(font));
                self.braces.push(font.is_some());
                self.replace(font.map_or(length, str::len), if font.is_some() { "" } else { "{" });
            }
            '}' => {
                let ends_font = self.braces.pop() == Some(true);
                self.replace(length, if ends_font { "" } else { "}" });
            }
            _ if is_superscript(character) => self.exponent(),
            _ if is_styled(character) => self.replace(length, &character.nfkc().collect::<String>()),
            _ => self.replace(length, synonym(character).unwrap_or(&rest[..length])),
        }
        Ok(())
    }

    /// A run of superscripts. A dead key raises only the first character after it, as in `⁽φ-1)`.
    fn exponent(&mut self) {
        let raised = self.rest().split(|character| !is_superscript(character)).next().unwrap_or_default();
        let lowered: String = raised.nfkc().collect();
        let has_caret = self.signs.last().is_some_and(|sign| sign.character == '^');
        let caret = if has_caret { "" } else { "^" };
        let is_one_term =
            lowered.starts_with('(') || lowered.chars().all(|character| character.is_ascii_digit());
        let new = if is_one_term { format!("{caret}{lowered}") } else { format!("{caret}({lowered})") };
        self.replace(raised.len(), &new);
    }

    fn block_comment(&mut self) -> Result<(), TextError> {
        let opening = self.rest().chars().take(2).map(char::len_utf8).sum();
        let inside = &self.rest()[opening..];
        let mut slashes = inside.match_indices('/').map(|(at, _)| &inside[..at]);
        let Some((length, closing)) = slashes.find_map(|before| {
            let text = before.strip_suffix(['*', '∗'])?;
            Some((text.len(), before.len() - text.len() + 1))
        }) else {
            return Err(self.error(opening, "this comment has no `*/`"));
        };
        let is_line_end =
            is_end_of_line(&inside[length + closing..], |sign| matches!(sign, ' ' | '\\' | '\t'));
        if !self.is_line_blank && !is_line_end {
            // The rule goes on after it, so it cannot become a comment to the end of the line.
            self.replace(opening + length + closing, " ");
            return Ok(());
        }
        self.replace(opening, "#");
        self.copy_on_one_line(length);
        self.replace(closing, if is_line_end { "" } else { "\n" });
        Ok(())
    }

    fn latex_command(&mut self) -> Result<(), TextError> {
        let after = &self.rest()[1..];
        let letters = after.find(|character: char| !character.is_ascii_alphabetic()).unwrap_or(after.len());
        let name = &after[..if letters > 0 { letters } else { after.ceil_char_boundary(1) }];
        let length = 1 + name.len();
        let argument = &after[name.len()..];
        if name == "\\" {
            // A line break may name a length, as in `\\[2pt]`.
            let gap = argument
                .strip_prefix('[')
                .filter(|rest| rest.starts_with(|first: char| first.is_ascii_digit()));
            let end = gap.and_then(|rest| rest.bytes().take(LONGEST_LENGTH).position(|byte| byte == b']'));
            let gap = end.map_or(0, |end| end + 2);
            let is_line_end = is_end_of_line(&argument[gap..], char::is_whitespace);
            self.replace(
                length + gap,
                if self.matrices > 0 {
                    " & "
                } else if is_line_end {
                    ""
                } else {
                    "\n"
                },
            );
        } else if name == "begin" || name == "end" {
            let matrices = [("{pmatrix}", "(", ")"), ("{bmatrix}", "[", "]")];
            let Some((matrix, open, close)) =
                matrices.into_iter().find(|(matrix, ..)| argument.starts_with(matrix))
            else {
                return Err(self.error(
                    length,
                    "of LaTeX's environments, only `pmatrix` and `bmatrix` are read; leave this line out",
                ));
            };
            self.matrices = if name == "begin" { self.matrices + 1 } else { self.matrices.saturating_sub(1) };
            self.replace(length + matrix.len(), if name == "begin" { open } else { close });
        } else if FONTS.contains(&name) && argument.starts_with('{') {
            self.braces.push(true);
            self.replace(length + 1, "");
        } else if let Some(meaning) = command(name) {
            self.replace(length, meaning);
        } else {
            return Err(self.error(
                length,
                format!(
                    "the LaTeX command `\\{}` has no meaning here",
                    name.chars().take(30).collect::<String>().escape_debug()
                ),
            ));
        }
        Ok(())
    }
}
