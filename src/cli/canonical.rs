//! `panework canonical`

use panework::formats::{Format, MapFile};

use super::Failure;
use super::maps::Input;

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  panework canonical pretzel.stl -o pretzel.schema")]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
}

pub fn run(Arguments { input }: &Arguments) -> Result<(), Failure> {
    input.derive("classifying", MapFile::canonical_form, |form, figures| {
        let mut text = Vec::new();
        form.write(Format::Schema, &mut text)?;
        figures["words"] = String::from_utf8(text)?.lines().collect();
        Ok(())
    })
}
