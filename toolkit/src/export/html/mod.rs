pub(crate) fn to_html(_: &mut crate::proof::Proof, _: &silk_certs::Verified, _: &crate::Options) -> crate::problem::Result<String> {
    Err(crate::problem::Problem::declined("not supported yet"))
}
