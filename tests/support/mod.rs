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
    format!("int use( void ) {{\n\treturn {name};\n}}\n")
}

/// The text for each level from 1 up, in which `#` is the level and `@` the one below.
pub fn levels(count: usize, text: &str) -> String {
    (1..=count).map(|level| text.replace('#', &level.to_string()).replace('@', &(level - 1).to_string())).collect()
}

/// A stand-in compiler's script that starts a child, leaves the child's number in `child`, and waits for it.
#[cfg(target_os = "linux")]
pub const HANG: &str = r#"sleep 100 & echo $! > "$root/next"; mv "$root/next" "$root/child"; wait"#;

/// Waits until [`HANG`] has started its child, and returns a check that waits until that has ended.
#[cfg(target_os = "linux")]
pub fn hanging_child(project: &Project) -> impl FnOnce() + use<> {
    fn wait_until(what: &str, holds: impl Fn() -> bool) {
        let pause = || std::thread::sleep(std::time::Duration::from_millis(20));
        assert!((0..1500).inspect(|_| pause()).any(|_| holds()), "the compiler's child never {what}");
    }
    let path = project.root.join("child");
    wait_until("started", || path.exists());
    let status = format!("/proc/{}/stat", std::fs::read_to_string(&path).unwrap().trim());
    std::fs::remove_file(path).unwrap();
    move || wait_until("ended", || !std::fs::read_to_string(&status).is_ok_and(|it| !it.contains(") Z ")))
}
