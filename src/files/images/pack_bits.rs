//! PackBits, the run-length code of TIFF and PSD files.

/// Fills `output`, or returns `None` if the data ends before that.
pub(super) fn expand(mut data: &[u8], mut output: &mut [u8]) -> Option<()> {
    const NOTHING: u8 = 128;
    while !output.is_empty() {
        match *data.split_off_first()? {
            NOTHING => {}
            code @ ..NOTHING => {
                let literal = output.split_off_mut(..output.len().min(usize::from(code) + 1))?;
                literal.copy_from_slice(data.split_off(..literal.len())?);
            }
            code => {
                let run = output.split_off_mut(..output.len().min(257 - usize::from(code)))?;
                run.fill(*data.split_off_first()?);
            }
        }
    }
    Some(())
}
