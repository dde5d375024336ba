package mdc

var (
	NearTail = (*Wait).nearTail
	FarScale = (*Wait).farScale
)
