//! The real program in a pseudo-terminal. The tests, the benchmark and the screenshots all use this.

use std::io::{Read, Write};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

pub const LRDBG: &str = env!("CARGO_BIN_EXE_lrdbg");

pub struct Terminal {
    pub child: Box<dyn Child + Send + Sync>,
    pub emulator: vt100::Parser,
    output: Receiver<Vec<u8>>,
    keyboard: Box<dyn Write + Send>,
    _master: Box<dyn MasterPty + Send>,
}

impl Terminal {
    /// Starts `lrdbg` in the project's root.
    pub fn start((cols, rows): (u16, u16), arguments: &[&str], environment: &[(&str, &str)]) -> Self {
        let pair = native_pty_system().openpty(PtySize { rows, cols, ..PtySize::default() }).unwrap();
        let mut command = CommandBuilder::new(LRDBG);
        command.args(arguments);
        command.cwd(env!("CARGO_MANIFEST_DIR"));
        command.env_remove("NO_COLOR");
        environment.iter().for_each(|(name, value)| command.env(name, value));
        let child = pair.slave.spawn_command(command).unwrap();
        let ((sender, output), mut reader) = (mpsc::channel(), pair.master.try_clone_reader().unwrap());
        std::thread::spawn(move || {
            let mut buffer = [0; 1 << 16];
            while reader
                .read(&mut buffer)
                .is_ok_and(|length| length > 0 && sender.send(buffer[..length].to_vec()).is_ok())
            {
            }
        });
        Self {
            child,
            emulator: vt100::Parser::new(rows.try_into().unwrap(), cols.try_into().unwrap(), 0),
            output,
            keyboard: pair.master.take_writer().unwrap(),
            _master: pair.master,
        }
    }

    /// Keys are characters; `→`, `←`, `↓`, `⇥`, `⏎`, `⇤` (Home) and `⇲` (End) stand for the others.
    pub fn press(&mut self, keys: &str) -> &mut Self {
        let codes = [
            ("→", "\x1b[C"),
            ("←", "\x1b[D"),
            ("↓", "\x1b[B"),
            ("⇥", "\t"),
            ("⏎", "\r"),
            ("⇤", "\x1b[H"),
            ("⇲", "\x1b[F"),
        ];
        let bytes = codes.iter().fold(keys.to_owned(), |keys, (key, code)| keys.replace(key, code));
        self.keyboard.write_all(bytes.as_bytes()).unwrap();
        self
    }

    /// Takes in what the program prints within `patience`, and says whether it printed anything.
    pub fn listen(&mut self, patience: Duration) -> bool {
        self.output.recv_timeout(patience).map(|bytes| self.emulator.process(&bytes)).is_ok()
    }

    /// Waits for the screen to satisfy `holds`. The deadline only turns a hang into a failure.
    #[track_caller]
    pub fn until(&mut self, what: &str, holds: impl Fn(&vt100::Screen) -> bool) -> &mut Self {
        let deadline = Instant::now() + Duration::from_secs(120);
        while !holds(self.emulator.screen()) {
            let is_alive = self.listen(deadline.saturating_duration_since(Instant::now()));
            assert!(is_alive, "the screen never showed {what}:\n{}", self.emulator.screen().contents());
        }
        self
    }

    #[track_caller]
    pub fn shows(&mut self, text: &str) -> &mut Self {
        self.until(text, |screen| screen.contents().contains(text))
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if self.child.try_wait().is_ok_and(|status| status.is_none()) {
            self.child.kill().ok();
            self.child.wait().ok();
        }
    }
}
