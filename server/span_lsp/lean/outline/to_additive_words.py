"""The words that Mathlib's `to_additive` and `to_dual` replace in a name, as `old>New`."""


def _table(text: str) -> dict[str, str]:
    return {old: new for old, _, new in (pair.partition(">") for pair in text.split())}


# One word for one or more, which `+` separates.
_ADDITIVE_WORDS = """
    one>Zero mul>Add smul>VAdd inv>Neg div>Sub prod>Sum hmul>HAdd hsmul>HVAdd hdiv>HSub
    hpow>HSMul finprod>Finsum tprod>TSum pow>NSMul npow>NSMul zpow>ZSMul mabs>Abs
    monoid>Add+Monoid submonoid>Add+Submonoid group>Add+Group subgroup>Add+Subgroup
    semigroup>Add+Semigroup magma>Add+Magma haar>Add+Haar prehaar>Add+Prehaar unit>Add+Unit
    units>Add+Units cyclic>Add+Cyclic semigrp>Add+Semigrp grp>Add+Grp commute>Add+Commute
    semiconj>Add+Semiconj rootable>Divisible zpowers>ZMultiples powers>Multiples
    multipliable>Summable gpfree>APFree quantale>Add+Quantale square>Even mconv>Conv
    irreducible>Add+Irreducible mlconvolution>LConvolution
"""
# Then several words for their usual short form.
_ADDITIVE_PHRASES = """
    isCancelAdd>IsCancelAdd isLeftCancelAdd>IsLeftCancelAdd isRightCancelAdd>IsRightCancelAdd
    cancelAdd>AddCancel leftCancelAdd>AddLeftCancel rightCancelAdd>AddRightCancel
    cancelCommAdd>AddCancelComm commAdd>AddComm zero_le>Nonneg zeroLE>Nonneg zero_lt>Pos
    zeroLT>Pos lezero>Nonpos le_zero>Nonpos ltzero>Neg lt_zero>Neg addSingle>Single
    addSupport>Support addTSupport>TSupport addIndicator>Indicator isEven>Even
    isRegular>IsAddRegular isLeftRegular>IsAddLeftRegular isRightRegular>IsAddRightRegular
    hasFundamentalDomain>HasAddFundamentalDomain quotientMeasure>AddQuotientMeasure
    negFun>InvFun uniqueProds>UniqueSums orderOf>AddOrderOf zeroLePart>PosPart
    leZeroPart>NegPart isScalarTower>VAddAssocClass isOfFinOrder>IsOfFinAddOrder
    isCentralScalar>IsCentralVAdd function_addSemiconj>Function_semiconj
    function_addCommute>Function_commute divisionAddMonoid>SubtractionMonoid
    subNegZeroAddMonoid>SubNegZeroMonoid modularCharacter>AddModularCharacter
    isQuotientCoveringMap>IsAddQuotientCoveringMap addExact>Exact
"""
_DUAL_WORDS = """
    top>Bot bot>Top inf>Sup sup>Inf min>Max max>Min untop>Unbot unbot>Untop minimal>Maximal
    maximal>Minimal lower>Upper upper>Lower below>Above above>Below least>Greatest
    greatest>Least glb>LUB lub>GLB cofinal>Coinitial coinitial>Cofinal succ>Pred pred>Succ
    disjoint>Codisjoint codisjoint>Disjoint atom>Coatom coatom>Atom lfp>Gfp gfp>Lfp ioi>Iio
    iio>Ioi ici>Iic iic>Ici ioc>Ico ico>Ioc u>L l>U epi>Mono terminal>Initial initial>Terminal
    precompose>Postcompose postcompose>Precompose cone>Cocone cocone>Cone cones>Cocones
    cocones>Cones fan>Cofan cofan>Fan limit>Colimit colimit>Limit limits>Colimits
    colimits>Limits product>Coproduct coproduct>Product products>Coproducts coproducts>Products
    pushout>Pullback pullback>Pushout pushouts>Pullbacks pullbacks>Pushouts span>Cospan
    cospan>Span kernel>Cokernel cokernel>Kernel kernels>Cokernels cokernels>Kernels unit>Counit
    counit>Unit monad>Comonad comonad>Monad monadic>Comonadic comonadic>Monadic
"""
_DUAL_PHRASES = """
    wellFoundedLT>WellFoundedGT wellFoundedGT>WellFoundedLT succColimit>SuccLimit
    predColimit>PredLimit codirectedOrder>DirectedOrder directedOrder>CodirectedOrder
"""

# Mathlib added these in 2026. A name as an older Mathlib gives it is found too.
RECENT_WORDS = {
    "to_additive": _table("""
        sdiv>VSub torsor>Add+Torsor conjugates>Add+Conjugates conj>Add+Conj
        commutator>Add+Commutator
    """),
    "to_dual": _table("""
        inf₂>Sup₂ sup₂>Inf₂ sinf>SSup ssup>SInf next>Prev prev>Next heyting>Coheyting
        coheyting>Heyting frame>Coframe coframe>Frame epigraph>Hypograph hypograph>Epigraph
        section>Retraction retraction>Section
    """),
}
RECENT_PHRASES = {
    "to_additive": _table("""
        addAntidiagonal>Antidiagonal addPointed>Pointed addSpanning>Spanning addShift>Shift
        addSubshift>Subshift isMonHom>IsAddMonHom mapMon>MapAddMon monObj>AddMonObj
        isModHom>IsAddModHom mapMod>MapAddMod modObj>AddModObj yonedaMon>YonedaAddMon
        conGen>AddConGen unoneD>unzeroD unone>unzero
    """),
    "to_dual": _table("""
        nhdsLT>NhdsGT nhdsGT>NhdsLT nhdsLE>NhdsGE nhdsGE>NhdsLE relIsoLT>RelIsoGT
        relIsoGT>RelIsoLT galoisInsertion>GaloisCoinsertion galoisCoinsertion>GaloisInsertion
        leftOrdContinuous>RightOrdContinuous rightOrdContinuous>LeftOrdContinuous neTop>NeBot
        decidableSucc>DecidablePred
    """),
}
WORDS = {
    attribute: _table(text) | RECENT_WORDS[attribute]
    for attribute, text in (("to_additive", _ADDITIVE_WORDS), ("to_dual", _DUAL_WORDS))
}
PHRASES = {
    attribute: _table(text) | RECENT_PHRASES[attribute]
    for attribute, text in (("to_additive", _ADDITIVE_PHRASES), ("to_dual", _DUAL_PHRASES))
}
