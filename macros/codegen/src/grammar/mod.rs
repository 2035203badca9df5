//! `grammar!`.
