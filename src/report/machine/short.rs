//! A line for each finding, as compilers print them and editors read them.

use std::io::{self, Write};

use crate::base::words;
use crate::report::findings::{Finding, Kind};

pub(crate) fn write(out: &mut impl Write, findings: &[Finding]) -> io::Result<()> {
    for Finding { place, severity, kind, message, details, .. } in findings {
        let file = words::escaped(place.file());
        write!(out, "{file}:{}:{}: {}: {message}", place.line(), place.column(), severity.name())?;
        match kind {
            // That is what `--allow` takes.
            Kind::Warning(kind) => write!(out, " [{}]", kind.name())?,
            // No other command can say more about a file that cannot be read.
            Kind::Unreadable if !details.is_empty() => write!(out, "; {}", details.join("; "))?,
            _ => {}
        }
        writeln!(out)?;
    }
    Ok(())
}
