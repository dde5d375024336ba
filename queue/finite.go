package queue

// finiteCache holds the work that finite buffers of different sizes share.
type finiteCache struct{}
