pub(crate) fn to_latex(_: &mut crate::proof::Proof, _: &silk_certs::Verified, _: bool, _: &crate::Options) -> crate::problem::Result<String> {
    Err(crate::problem::Problem::declined("not supported yet"))
}
