//! What the tests share.

mod client;
mod editor;
mod marked;
mod project;

pub use self::client::Client;
pub use self::editor::{Start, codes, place_of, position_of};
pub use self::marked::{Session, each, offset_of, text_of};
pub use self::project::{Project, Run};

/// `widen( 3, 4 )` is ambiguous here, and `paint( 9L )` goes to line 2.
pub const DECLARATIONS: &str = "\
void paint( int shade );
void paint( double shade );
long widen( long n, double x );
long widen( double x, long n );
";

/// The declarations, and a function with these statements from line 6 on.
pub fn program(statements: &str) -> String {
    format!("{DECLARATIONS}void use( void ) {{\n{statements}\n}}\n")
}

/// A file that has an error unless the macro is defined.
pub fn needs_macro(name: &str) -> String {
    format!("void use( void ) {{\n\tint n = {name};\n}}\n")
}

/// The text for each level from 1 up, in which `#` is the level and `@` the one below.
pub fn levels(count: usize, text: &str) -> String {
    (1..=count).map(|level| text.replace('#', &level.to_string()).replace('@', &(level - 1).to_string())).collect()
}
